import { isObject } from "../type_guards.ts";
import type { RequestSummary } from "./request_summary.ts";

/** The server responded with a non-2xx status. `Body` is the type of the response body. */
export interface HTTPError<Body = unknown> extends Error {
  /** Identifies the error across copies of this package. */
  readonly name: "HTTPError";
  /** The HTTP status code. */
  readonly status: number;
  /** The parsed response body, or its text if it cannot be parsed. `undefined` if it is empty. */
  readonly data: Body;
  /** The response, with its body already consumed. It is omitted when the error is logged. */
  readonly response: Response;
  /** The request that failed, if a route threw this error. */
  readonly request?: RequestSummary;
}

/**
 * The constructor's type, declared separately because `instanceof` on a generic class would narrow
 * `data` to `any`.
 * @internal
 */
export interface HTTPErrorClass {
  /** Creates an error from a response and its parsed body. */
  new <Body = unknown>(message: string, response: Response, data?: NoInfer<Body>): HTTPError<Body>;
  readonly prototype: HTTPError;
}

/**
 * Thrown when the server responds with a non-2xx status.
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
  /** The HTTP status code. */
  declare readonly status: number;
  /** The parsed response body, or its text if it cannot be parsed. */
  declare readonly data: Body;
  /** The response, with its body already consumed. */
  declare readonly response: Response;

  /** Creates an error from a response and its parsed body. */
  constructor(message: string, response: Response, data?: Body) {
    super(message);
    this.status = response.status;
    this.data = data as Body;
    // A non-enumerable getter, because logging a Response would print its full URL.
    Object.defineProperty(this, "response", { get: () => response });
  }
};

/** An HTTP status code, `"4XX"` for 400 to 499, or `"5XX"` for 500 to 599. */
export type StatusPattern = number | "4XX" | "5XX";

/**
 * Brands an error whose status matched, so that the `else` branch does not narrow to `never`.
 * @internal
 */
export interface StatusMatched {
  readonly "~matched"?: true;
}

/** Whether an `HTTPError` has the given status. `Body` types its `data`, which is not validated. */
export function isHTTPError<Body = unknown>(
  error: HTTPError,
  status: StatusPattern,
): error is HTTPError<Body> & StatusMatched;
/**
 * Whether an error is an `HTTPError`, optionally with the given `status`. Unlike `instanceof`, it
 * works across copies of this package. `Body` types the error's `data`, which is not validated.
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
  return status === undefined || status === error.status || status === getStatusRange(error.status);
}

/** Returns a status code's range, such as `"4XX"` for 404. */
export function getStatusRange(status: number): string {
  return `${Math.floor(status / 100)}XX`;
}
