// Writes the app's values as text, for a path, a query or a form. Each function takes the `url` that
// it writes for, to name it in an error, or none for a form.
import type { QuerySerializer } from "../config.ts";
import { fault, withoutSecrets } from "../explain.ts";
import { isObject, isRecord, isSearchParams } from "../kinds.ts";
import { joinQuery } from "./parts.ts";

/** A name and its value, which may be a list. */
export type Field = readonly [name: string, value: unknown];

/** The fields of a plain object or of `URLSearchParams`. */
export function fieldsOf(values: unknown, url?: string): Field[] {
  if (isSearchParams(values)) return [...values];
  if (isRecord(values)) return Object.entries(values as object);
  return refuse("the values", url, "they are not a plain object");
}

/** What a field's value sends under its name: each item of a list, less `undefined` and `null`. */
export function itemsOf(value: unknown): unknown[] {
  const items = Array.isArray(value) ? value : [value];
  return items.filter((item) => item !== undefined && item !== null);
}

/** The fields of `values`, less those in `used`, as a query without the `?`. */
export function toQuery(
  values: unknown,
  url: string | undefined,
  serializer: QuerySerializer | undefined,
  used?: Set<string>,
): string {
  const fields = fieldsOf(values, url).filter(([name]) => !used?.has(name));
  if (!serializer || isSearchParams(values) || fields.length === 0) return writeFields(fields, url);
  // One that does not encode must still not end the query.
  return serializer(Object.fromEntries(fields)).replace(/^\?/, "").replaceAll("#", "%23");
}

/** Fields as a query, where a list repeats its name. */
export function writeFields(fields: Field[], url: string | undefined): string {
  let query = "";
  for (const [name, value] of fields) {
    for (const item of itemsOf(value)) {
      if (isObject(item) && !item.toJSON) {
        refuse(`"${name}"`, url, "it is an object; to send nested values, set querySerializer");
      }
      query = joinQuery(query, `${encode(name, name, url)}=${encode(item, name, url)}`);
    }
  }
  return query;
}

/** One value, percent-encoded. A `Date`, or any other object with `toJSON`, is what that gives. */
export function encode(given: unknown, name: string, url?: string): string {
  const value = isObject(given) && typeof given.toJSON === "function" ? given.toJSON() : given;
  try {
    if (isScalar(value)) return encodeURIComponent(value);
  } catch {
    // Text with half a surrogate pair.
  }
  return refuse(`"${name}"`, url, "it is not a valid string, number, boolean or Date");
}

function isScalar(value: unknown): value is string {
  return ["string", "number", "boolean", "bigint"].includes(typeof value) && !Number.isNaN(value);
}

/** Throws the error for what cannot be written. */
export function refuse(what: string, url: string | undefined, state: string): never {
  if (url === undefined) throw fault({ action: `Cannot put ${what} in the form`, state });
  const shown = withoutSecrets(url);
  throw fault({ action: `Cannot put ${what} in "${shown}"`, state, url: shown });
}
