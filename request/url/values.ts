// Writes the app's values as text, for a path, a query or a form. Each function takes the `url` that
// it writes for, to name it in an error, or none for a form.
import type { Obj } from "@hulla/api";
import type { QuerySerializer } from "../config.ts";
import { fault } from "../errors/fault.ts";
import { withoutSecrets } from "../errors/request_summary.ts";
import { isObject, isRawBody, isRecord, isSearchParams } from "../kinds.ts";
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
  const form = afterToJSON(value);
  if (Array.isArray(form)) return form.filter(isPresent);
  return isPresent(value) ? [value] : [];
}

/** A `toJSON` that gives `null` is present, to be refused: that is how an invalid date shows. */
function isPresent(value: unknown): boolean {
  return value !== undefined && value !== null;
}

/** A plain object or `URLSearchParams` as a query, without the `?`. */
export function toQuery(
  values: unknown,
  url: string | undefined,
  serializer: QuerySerializer | undefined,
): string {
  return writeFields(fieldsOf(values, url), url, isSearchParams(values) ? undefined : serializer);
}

function serialize(fields: Field[], url: string | undefined, serializer: QuerySerializer): string {
  const written = serializer(forSerializer(Object.fromEntries(fields), "", url) as Obj);
  // One that does not encode must still not end the query.
  return written.replace(/^\?/, "").replaceAll("#", "%23");
}

/** A serializer knows lists, records and dates. It would spill the fields of, or drop, anything else. */
function forSerializer(given: unknown, name: string, url: string | undefined): unknown {
  const value = given instanceof Date ? given : afterToJSON(given);
  if (!isObject(value) || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map((item) => forSerializer(item, name, url));
  if (!isRecord(value)) refuse(`"${name}"`, url, "it is not a list or a plain object");
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, forSerializer(item, key, url)]),
  );
}

/** What a value's `toJSON` gives, if it has one. Bun's `URLSearchParams` have, and would lose their order. */
export function afterToJSON(value: unknown): unknown {
  const hasOwnForm = isObject(value) && typeof value.toJSON === "function" && !isRawBody(value);
  return hasOwnForm ? (value.toJSON as () => unknown)() : value;
}

/** Fields as a query. Without a serializer, a list repeats its name. */
export function writeFields(
  fields: Field[],
  url: string | undefined,
  serializer?: QuerySerializer,
): string {
  if (serializer && fields.length > 0) return serialize(fields, url, serializer);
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
  const value = afterToJSON(given);
  try {
    if (isScalar(value)) return encodeURIComponent(value);
  } catch {
    // Text with half a surrogate pair.
  }
  return refuse(`"${name}"`, url, "it is not a valid string, number, boolean or Date");
}

/** Whether a value is written as its own text. */
export function isScalar(value: unknown): value is string {
  switch (typeof value) {
    case "number":
      return !Number.isNaN(value);
    case "string":
    case "boolean":
    case "bigint":
      return true;
    default:
      return false;
  }
}

/** Throws the error for what cannot be written. */
export function refuse(what: string, url: string | undefined, state: string): never {
  if (url === undefined) throw fault({ action: `Cannot put ${what} in the form`, state });
  const shown = withoutSecrets(url);
  throw fault({ action: `Cannot put ${what} in "${shown}"`, state, url: shown });
}
