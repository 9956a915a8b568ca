/** Which request failed. It holds no headers, query or credentials, so it is safe to log. */
export interface RequestSummary {
  /** The method, upper-cased. */
  readonly method: string;
  /** The origin and the path. */
  readonly url: string;
  /** The route's name. */
  readonly route: string | undefined;
}

/**
 * The server answered with a status outside 2xx.
 *
 * @example
 * ```ts
 * import { HTTPError } from "@hulla/api-request";
 *
 * const isMissing = (error: unknown) => error instanceof HTTPError && error.status === 404;
 * isMissing(new HTTPError("No such order", new Response(null, { status: 404 }))); // true
 * ```
 */
export class HTTPError extends Error {
  /** Identifies the error across copies of this package. */
  override readonly name = "HTTPError";
  /** The response's status. */
  declare readonly status: number;
  /** The parsed body, else its text; `undefined` if it is empty. */
  declare readonly data: unknown;
  /** The response, whose body has been read. It is left out when the error is printed. */
  declare readonly response: Response;
  /** Which request failed, on an error that came from a route. */
  declare readonly request?: RequestSummary;

  /** Makes the error for a response and its body. */
  constructor(message: string, response: Response, data?: unknown) {
    super(message);
    this.status = response.status;
    this.data = data;
    // Behind a getter, since a printed Response shows its whole URL.
    Object.defineProperty(this, "response", { get: () => response });
  }
}

/**
 * A call took longer than its `timeout`.
 *
 * @example
 * ```ts
 * import { TimeoutError } from "@hulla/api-request";
 *
 * const advice = (error: unknown) => error instanceof TimeoutError ? "Try again" : "Report this";
 * advice(new TimeoutError()); // "Try again"
 * ```
 */
export class TimeoutError extends Error {
  /** Identifies the error across copies of this package. */
  override readonly name = "TimeoutError";
  /** Which request failed, on an error that came from a route. */
  declare readonly request?: RequestSummary;
}
