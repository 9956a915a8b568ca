import { isObject } from "../kinds.ts";
import type { RequestSummary } from "./request_summary.ts";

/** The server answered with a status outside 2xx. `Body` is the type of what it sent. */
export interface HTTPError<Body = unknown> extends Error {
  /** Identifies the error across copies of this package. */
  readonly name: "HTTPError";
  /** The response's status. */
  readonly status: number;
  /** The parsed body, else its text; `undefined` if it is empty. */
  readonly data: Body;
  /** The response, whose body has been read. It is left out when the error is printed. */
  readonly response: Response;
  /** Which request failed, on an error that came from a route. */
  readonly request?: RequestSummary;
}

/**
 * Written out, because `instanceof` a generic class would make `data` an `any`.
 * @internal
 */
export interface HTTPErrorClass {
  /** Makes the error for a response and its body. */
  new <Body = unknown>(message: string, response: Response, data?: NoInfer<Body>): HTTPError<Body>;
  readonly prototype: HTTPError;
}

/**
 * The error for a status outside 2xx.
 *
 * @example
 * ```ts
 * import { HTTPError } from "@hulla/api-request";
 *
 * const isMissing = (error: unknown) => error instanceof HTTPError && error.status === 404;
 * isMissing(new HTTPError("No such order", new Response(null, { status: 404 }))); // true
 * ```
 */
export const HTTPError: HTTPErrorClass = class HTTPError<Body> extends Error {
  /** Identifies the error across copies of this package. */
  override readonly name = "HTTPError";
  /** The response's status. */
  declare readonly status: number;
  /** The parsed body, else its text. */
  declare readonly data: Body;
  /** The response, whose body has been read. */
  declare readonly response: Response;

  /** Makes the error for a response and its body. */
  constructor(message: string, response: Response, data?: Body) {
    super(message);
    this.status = response.status;
    this.data = data as Body;
    // Behind a getter, since a printed Response shows its whole URL.
    Object.defineProperty(this, "response", { get: () => response });
  }
};

/** A status, or all of those from 400 to 499, or from 500 to 599. */
export type StatusPattern = number | "4XX" | "5XX";

/**
 * Sets an error that has the status apart from one that has not, so that `else` is not `never`.
 * @internal
 */
export interface StatusMatched {
  readonly "~matched"?: true;
}

/** Whether an `HTTPError` has a status. Name the type of that status's body as `Body`. */
export function isHTTPError<Body = unknown>(
  error: HTTPError,
  status: StatusPattern,
): error is HTTPError<Body> & StatusMatched;
/**
 * Whether an error is an `HTTPError`, of any copy of this package, and has `status` if that is given.
 * `Body` types its `data`, which is not validated.
 *
 * @example
 * ```ts
 * import { HTTPError, isHTTPError } from "@hulla/api-request";
 *
 * const why = (error: unknown) => isHTTPError<{ field: string }>(error, 422) && error.data.field;
 * why(new HTTPError("Invalid", new Response(null, { status: 422 }), { field: "title" })); // "title"
 * ```
 */
export function isHTTPError<Body = unknown>(
  error: unknown,
  status?: StatusPattern,
): error is HTTPError<Body>;
export function isHTTPError(error: unknown, status?: StatusPattern): boolean {
  // ky's error has the same name, but no `status`.
  if (!isObject(error) || error.name !== "HTTPError" || typeof error.status !== "number") {
    return false;
  }
  return status === undefined || status === error.status || status === rangeOf(error.status);
}

/** `"4XX"` for 404. */
export function rangeOf(status: number): string {
  return `${Math.floor(status / 100)}XX`;
}
