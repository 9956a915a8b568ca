import type { HeadersSource } from "../config.ts";
import { fault } from "../errors/fault.ts";

/**
 * Headers by lower-case name, where `undefined` stands for a removal. A record rather than `Headers`,
 * since any client takes one, and a wrapper can spread it.
 */
export type HeaderRecord = Record<string, string | undefined>;

const OUTER_SPACE = /^[\t\n\r ]+|[\t\n\r ]+$/g;
const INVALID_CHARACTER = /[\0\n\r\u0100-\uffff]/;

/** Reads headers of any form. A list may repeat a name; in a record, the last spelling wins. */
export function readHeaders(source: HeadersSource | null | undefined): HeaderRecord {
  const headers: HeaderRecord = {};
  if (!source) return headers;
  const isList = Symbol.iterator in source;
  const pairs = (isList ? source : Object.entries(source)) as Iterable<[string, unknown]>;
  for (const [spelling, given] of pairs) {
    const name = spelling.toLowerCase();
    const value = given === undefined || given === null ? undefined : toValue(given, name);
    const earlier = isList && Object.hasOwn(headers, name) ? headers[name] : undefined;
    const separator = name === "cookie" ? "; " : ", ";
    headers[name] = earlier !== undefined && value !== undefined
      ? earlier + separator + value
      : value;
  }
  return headers;
}

/** A header's value as `fetch` sends it. */
function toValue(given: unknown, name: string): string {
  const value = `${given}`.replace(OUTER_SPACE, "");
  // Refused here, because the platform's own error would repeat the value, which may be a secret.
  if (!INVALID_CHARACTER.test(value)) return value;
  throw fault({ state: `the header "${name}" has a line break or another invalid character` });
}
