// Implements OpenAPI's `style` and `explode` serialization.
import { getEncoding } from "../body/encoding.ts";
import { toJSONBody } from "../body/json.ts";
import { isObject } from "../type_guards.ts";
import { applyToJSON, encodeValue, getFields, getItems, throwUnencodable } from "../url/values.ts";
import type { Style } from "./rules.ts";

/** A name and its value, both already encoded. */
export type Pair = [name: string, text: string];

/**
 * How to encode values for one part of a request: the path, the query, a header, a cookie or the
 * body.
 */
export interface ValueEncoder {
  /** The operation's path, for error messages. `undefined` for a body. */
  readonly url: string | undefined;
  /** Decodes the characters that this part of the request does not need percent-encoded. */
  readonly adapt: (encoded: string, style: Style) => string;
}

/** Encodes a single value for one part of a request. */
function encodeWith(value: unknown, name: string, style: Style, encoder: ValueEncoder): string {
  return encoder.adapt(encodeValue(value, name, encoder.url), style);
}

/** Serializes a path or header parameter, in the style `simple`, `label` or `matrix`. */
export function serializeToString(
  name: string,
  input: unknown,
  style: Style,
  encoder: ValueEncoder,
): string {
  const value = applyContentType(input, style);
  const text = (item: unknown): string => encodeWith(item, name, style, encoder);
  if (style.style === "matrix") {
    const pairs = serializeToPairs(name, value, { explode: false, ...style }, encoder);
    return pairs.map(([key, item]) => item === "" ? `;${key}` : `;${key}=${item}`).join("");
  }
  const pieces = isNested(value) && !Array.isArray(value) && style.explode
    ? getPresentFields(value, encoder).map(([key, item]) => `${text(key)}=${text(item)}`)
    : flatten(value, encoder).map(text);
  if (style.style !== "label") return pieces.join(",");
  return pieces.length === 0 ? "" : `.${pieces.join(style.explode ? "." : ",")}`;
}

const DELIMITERS: Record<string, string> = { spaceDelimited: " ", pipeDelimited: "|" };

/** Serializes a query parameter, a cookie or a form field into name-value pairs. */
export function serializeToPairs(
  name: string,
  input: unknown,
  style: Style,
  encoder: ValueEncoder,
): Pair[] {
  const value = applyContentType(input, style);
  const pair = (
    key: string,
    item: unknown,
  ): Pair => [encodeWith(key, name, {}, encoder), encodeWith(item, name, style, encoder)];
  if (value === undefined || value === null) return [];
  if (!isNested(value)) return [pair(name, value)];
  if (style.style === "deepObject") {
    return toDeepObjectFields(name, value, encoder).map(([key, item]) => pair(key, item));
  }

  const delimiter = DELIMITERS[style.style ?? ""];
  if (style.explode ?? !delimiter) {
    if (Array.isArray(value)) return getItems(value).map((item) => pair(name, item));
    return getPresentFields(value, encoder).flatMap(([key, field]) =>
      getItems(field).map((item) => pair(key, item))
    );
  }
  const items = flatten(value, encoder);
  if (delimiter && items.some((item) => `${item}`.includes(delimiter))) {
    throwUnencodable(
      `"${name}"`,
      encoder.url,
      `an item holds "${delimiter}", which separates them`,
    );
  }
  const separator = delimiter ? encodeWith(delimiter, name, {}, encoder) : ",";
  const joined = items.map((item) => encodeWith(item, name, style, encoder)).join(separator);
  return items.length === 0 ? [] : [[encodeWith(name, name, {}, encoder), joined]];
}

/**
 * Whether a value is an array or an object. One whose `toJSON` returns a primitive, such as a
 * `Date`, is not.
 */
export function isNested(value: unknown): boolean {
  return isObject(applyToJSON(value));
}

/** Whether a style serializes its value as JSON. */
export function isJSON({ contentType }: Style): boolean {
  return contentType !== undefined && getEncoding(contentType) === "json";
}

function applyContentType(value: unknown, style: Style): unknown {
  return value !== undefined && isJSON(style) ? toJSONBody(value, undefined) : value;
}

/** Returns an array's items, or an object's keys and values in alternation. */
function flatten(value: unknown, encoder: ValueEncoder): unknown[] {
  return isNested(value) && !Array.isArray(value)
    ? getPresentFields(value, encoder).flat()
    : getItems(value);
}

function getPresentFields(object: unknown, { url }: ValueEncoder): (readonly [string, unknown])[] {
  return getFields(applyToJSON(object), url).filter(([, value]) =>
    value !== undefined && value !== null
  );
}

/**
 * Flattens a value for `deepObject`. OpenAPI defines only one level, so deeper ones follow the
 * common server convention, `a[b][0]`.
 */
function toDeepObjectFields(
  name: string,
  value: unknown,
  encoder: ValueEncoder,
): [string, unknown][] {
  if (!isNested(value)) return [[name, value]];
  const fields = Array.isArray(value)
    ? [...getItems(value).entries()]
    : getPresentFields(value, encoder);
  return fields.flatMap(([key, field]) => toDeepObjectFields(`${name}[${key}]`, field, encoder));
}
