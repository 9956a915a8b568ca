import type { HeadersSource } from "../config.ts";
import { createDetachedError } from "../errors/request_error.ts";

/**
 * Headers keyed by lower-case name, where `undefined` means "remove this header". It is a record
 * rather than `Headers` because every HTTP client accepts one, and a wrapper can spread it.
 */
export type HeaderRecord = Record<string, string | undefined>;

const OUTER_WHITESPACE = /^[\t\n\r ]+|[\t\n\r ]+$/g;
const INVALID_CHARACTER = /[\0\n\r\u0100-\uffff]/;

/**
 * Converts headers in any form to a record. Repeated names in an iterable are joined. In an object
 * whose keys differ only by case, the last one wins.
 */
export function normalizeHeaders(source: HeadersSource | null | undefined): HeaderRecord {
  const headers: HeaderRecord = {};
  if (!source) return headers;
  const isIterable = Symbol.iterator in source;
  const pairs = (isIterable ? source : Object.entries(source)) as Iterable<[string, unknown]>;
  for (const [rawName, rawValue] of pairs) {
    const name = rawName.toLowerCase();
    const value = rawValue === undefined || rawValue === null
      ? undefined
      : normalizeValue(rawValue, name);
    const previous = isIterable && Object.hasOwn(headers, name) ? headers[name] : undefined;
    const separator = name === "cookie" ? "; " : ", ";
    headers[name] = previous !== undefined && value !== undefined
      ? previous + separator + value
      : value;
  }
  return headers;
}

/** Stringifies and trims a header value, as `fetch` does. */
function normalizeValue(rawValue: unknown, name: string): string {
  const value = `${rawValue}`.replace(OUTER_WHITESPACE, "");
  // Validate here, because the runtime's own error would include the value, which may be a secret.
  if (!INVALID_CHARACTER.test(value)) return value;
  throw createDetachedError({
    state: `the header "${name}" has a line break or another invalid character`,
  });
}
