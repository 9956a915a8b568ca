// Serializes user values for a path, a query string or a form. The `url` parameters are only for
// error messages, and are `undefined` for a form.
import type { Obj } from "@hulla/api";
import type { QuerySerializer } from "../config.ts";
import { createDetachedError } from "../errors/request_error.ts";
import { redactURL } from "../errors/request_summary.ts";
import { isObject, isRawBody, isRecord, isSearchParams } from "../type_guards.ts";
import { joinQuery } from "./parts.ts";

/** A name and its value, which may be an array. */
export type Field = readonly [name: string, value: unknown];

/** Returns the entries of a plain object or of `URLSearchParams`. Throws for anything else. */
export function getFields(values: unknown, url?: string): Field[] {
  if (isSearchParams(values)) return [...values];
  if (isRecord(values)) return Object.entries(values as object);
  return throwUnencodable("the values", url, "they are not a plain object");
}

/**
 * Returns the values to send for one field: an array's items or a single value, without `undefined`
 * and `null`.
 */
export function getItems(value: unknown): unknown[] {
  const json = applyToJSON(value);
  if (Array.isArray(json)) return json.filter(isPresent);
  return isPresent(value) ? [value] : [];
}

/**
 * An object whose `toJSON` returns `null`, such as an invalid date, counts as present, so that
 * encoding it throws.
 */
function isPresent(value: unknown): boolean {
  return value !== undefined && value !== null;
}

/** Serializes a plain object or `URLSearchParams` into a query string, without the leading `?`. */
export function toQuery(
  values: unknown,
  url: string | undefined,
  serializer: QuerySerializer | undefined,
): string {
  return serializeFields(
    getFields(values, url),
    url,
    isSearchParams(values) ? undefined : serializer,
  );
}

function runSerializer(
  fields: Field[],
  url: string | undefined,
  serializer: QuerySerializer,
): string {
  const query = serializer(toSerializerInput(Object.fromEntries(fields), "", url) as Obj);
  // Escape "#" even if the serializer does no encoding, since it would end the query string.
  return query.replace(/^\?/, "").replaceAll("#", "%23");
}

/**
 * Reduces a value to the arrays, plain objects and dates that query serializers support. Throws for
 * other objects, which a serializer would drop or whose internal fields it would expose.
 */
function toSerializerInput(input: unknown, name: string, url: string | undefined): unknown {
  const value = input instanceof Date ? input : applyToJSON(input);
  if (!isObject(value) || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map((item) => toSerializerInput(item, name, url));
  if (!isRecord(value)) throwUnencodable(`"${name}"`, url, "it is not a list or a plain object");
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, toSerializerInput(item, key, url)]),
  );
}

/**
 * Calls a value's `toJSON`, if it has one. Raw bodies are exempt: Bun's `URLSearchParams` has a
 * `toJSON`, which loses the order.
 */
export function applyToJSON(value: unknown): unknown {
  const hasToJSON = isObject(value) && typeof value.toJSON === "function" && !isRawBody(value);
  return hasToJSON ? (value.toJSON as () => unknown)() : value;
}

/** Serializes fields into a query string. Without a serializer, an array repeats its key. */
export function serializeFields(
  fields: Field[],
  url: string | undefined,
  serializer?: QuerySerializer,
): string {
  if (serializer && fields.length > 0) return runSerializer(fields, url, serializer);
  let query = "";
  for (const [name, value] of fields) {
    for (const item of getItems(value)) {
      if (isObject(item) && !item.toJSON) {
        throwUnencodable(
          `"${name}"`,
          url,
          "it is an object; to send nested values, set querySerializer",
        );
      }
      query = joinQuery(query, `${encodeValue(name, name, url)}=${encodeValue(item, name, url)}`);
    }
  }
  return query;
}

/**
 * Percent-encodes one value. For a `Date` or another object with `toJSON`, it encodes that method's
 * result.
 */
export function encodeValue(input: unknown, name: string, url?: string): string {
  const value = applyToJSON(input);
  try {
    if (isScalar(value)) return encodeURIComponent(value);
  } catch {
    // The string has a lone surrogate.
  }
  return throwUnencodable(`"${name}"`, url, "it is not a valid string, number, boolean or Date");
}

/** Whether a value is a primitive that can be sent in its string form. */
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

/** Throws the error for a value that cannot be put in a URL or a form. */
export function throwUnencodable(what: string, url: string | undefined, state: string): never {
  if (url === undefined) {
    throw createDetachedError({ action: `Cannot put ${what} in the form`, state });
  }
  const redacted = redactURL(url);
  throw createDetachedError({
    action: `Cannot put ${what} in "${redacted}"`,
    state,
    url: redacted,
  });
}
