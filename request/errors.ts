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

/** A url's origin and path. */
export function withoutSecrets(url: URL | string): string {
  return redact(`${url}`.split(/[?#]/)[0]!);
}

/** `text` without the queries and credentials of the URLs in it. */
function redact(text: string): string {
  return text.replace(/\?\S+|(^|\/\/)[^\s/]*@/g, "$1");
}

/** Makes an error of a class, with a message that names the request and then the state. */
export type Fail = <Rest extends unknown[]>(
  Class: new (message: string, ...rest: Rest) => Error,
  state: string,
  ...rest: Rest
) => Error;

/**
 * Names the request in a failure of the platform or of this package's wrappers, and takes the URL's
 * secrets out of its causes, where runtimes put them. Errors of other classes are the user's own.
 */
export function explain(error: unknown, fail: Fail): unknown {
  const Class = (error as Error | undefined)?.constructor as ErrorConstructor;
  if (![TypeError, RangeError, TimeoutError].includes(Class)) return error;
  if ((error as TimeoutError).request) return error;

  let state = "";
  const chain = new Set([error as Error]);
  for (const link of chain) {
    for (const key of Object.getOwnPropertyNames(link) as (keyof Error)[]) {
      const value = link[key];
      if (typeof value === "string") Reflect.set(link, key, redact(value));
    }
    // The innermost message is the one that says why: "fetch failed" does not.
    state = link.message || state;
    if (link.cause instanceof Error) chain.add(link.cause);
  }
  return fail(Class, state, { cause: error });
}
