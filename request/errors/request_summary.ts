/**
 * Identifies the request that failed. It contains no headers, query string or credentials, so it is
 * safe to log.
 */
export interface RequestSummary {
  /** The HTTP method, in upper case. */
  readonly method: string;
  /** The URL's origin and path. */
  readonly url: string;
  /** The route's name. */
  readonly route: string | undefined;
  /** The router's name. It is non-enumerable, so it is omitted when the error is logged. */
  readonly routerName?: string | undefined;
}

/** Returns a summary to put on an error: its URL is redacted and `routerName` is non-enumerable. */
export function toSafeSummary({ method, url, route, routerName }: RequestSummary): RequestSummary {
  const summary = { method, url: redactURL(url), route };
  return Object.defineProperty(summary, "routerName", { value: routerName });
}

/** Removes a URL's credentials, query string and fragment. */
export function redactURL(url: string): string {
  return redactText(url.split(/[?#]/)[0]!);
}

// One regex for both, because a password may contain `?` and a query string may contain `@`.
const QUERY_OR_CREDENTIALS = /\?\S+|(^|\/\/)[^\s/]*@/g;

/** Removes the query string and credentials from every URL in `text`. */
export function redactText(text: string): string {
  return text.replace(QUERY_OR_CREDENTIALS, (_, beforeCredentials = "") => beforeCredentials);
}
