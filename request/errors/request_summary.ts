/** Which request failed. It holds no headers, query or credentials, so it is safe to log. */
export interface RequestSummary {
  /** The method, upper-cased. */
  readonly method: string;
  /** The origin and the path. */
  readonly url: string;
  /** The route's name. */
  readonly route: string | undefined;
  /** The router's name. It is left out when the error is printed. */
  readonly routerName?: string | undefined;
}

/** A request's summary as an error holds it. */
export function safeToLog({ method, url, route, routerName }: RequestSummary): RequestSummary {
  const summary = { method, url: withoutSecrets(url), route };
  return Object.defineProperty(summary, "routerName", { value: routerName });
}

/** A url's origin and path. */
export function withoutSecrets(url: string): string {
  return redact(url.split(/[?#]/)[0]!);
}

// In one pass, since a password may hold a `?`, and a query an `@`.
const QUERY_OR_CREDENTIALS = /\?\S+|(^|\/\/)[^\s/]*@/g;

/** `text` without the queries and credentials of the URLs in it. */
export function redact(text: string): string {
  return text.replace(QUERY_OR_CREDENTIALS, (_, beforeCredentials = "") => beforeCredentials);
}
