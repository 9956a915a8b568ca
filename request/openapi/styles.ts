// Implements OpenAPI's `style` and `explode` serialization.
import { encodingOf } from "../body/encoding.ts";
import { toJSONBody } from "../body/json.ts";
import { isObject } from "../kinds.ts";
import { afterToJSON, encode, fieldsOf, itemsOf, refuse } from "../url/values.ts";
import type { Style } from "./rules.ts";

/** A name and its value, both already encoded. */
export type Pair = [name: string, text: string];

/**
 * How to encode values for one part of a request: the path, the query, a header, a cookie or the
 * body.
 */
export interface Place {
  /** The operation's path, for error messages. `undefined` for a body. */
  readonly url: string | undefined;
  /** Decodes the characters that this part of the request does not need percent-encoded. */
  readonly adapt: (encoded: string, style: Style) => string;
}

/** Encodes a single value for one part of a request. */
function textOf(value: unknown, name: string, style: Style, place: Place): string {
  return place.adapt(encode(value, name, place.url), style);
}

/** Serializes a path or header parameter, in the style `simple`, `label` or `matrix`. */
export function inOnePiece(name: string, given: unknown, style: Style, place: Place): string {
  const value = asContent(given, style);
  const text = (item: unknown): string => textOf(item, name, style, place);
  if (style.style === "matrix") {
    const pairs = asPairs(name, value, { explode: false, ...style }, place);
    return pairs.map(([key, item]) => item === "" ? `;${key}` : `;${key}=${item}`).join("");
  }
  const pieces = isNested(value) && !Array.isArray(value) && style.explode
    ? presentFields(value, place).map(([key, item]) => `${text(key)}=${text(item)}`)
    : flattened(value, place).map(text);
  if (style.style !== "label") return pieces.join(",");
  return pieces.length === 0 ? "" : `.${pieces.join(style.explode ? "." : ",")}`;
}

const DELIMITERS: Record<string, string> = { spaceDelimited: " ", pipeDelimited: "|" };

/** Serializes a query parameter, a cookie or a form field into name-value pairs. */
export function asPairs(name: string, given: unknown, style: Style, place: Place): Pair[] {
  const value = asContent(given, style);
  const pair = (
    key: string,
    item: unknown,
  ): Pair => [textOf(key, name, {}, place), textOf(item, name, style, place)];
  if (value === undefined || value === null) return [];
  if (!isNested(value)) return [pair(name, value)];
  if (style.style === "deepObject") {
    return inBrackets(name, value, place).map(([key, item]) => pair(key, item));
  }

  const delimiter = DELIMITERS[style.style ?? ""];
  if (style.explode ?? !delimiter) {
    if (Array.isArray(value)) return itemsOf(value).map((item) => pair(name, item));
    return presentFields(value, place).flatMap(([key, field]) =>
      itemsOf(field).map((item) => pair(key, item))
    );
  }
  const items = flattened(value, place);
  if (delimiter && items.some((item) => `${item}`.includes(delimiter))) {
    refuse(`"${name}"`, place.url, `an item holds "${delimiter}", which separates them`);
  }
  const between = delimiter ? textOf(delimiter, name, {}, place) : ",";
  const joined = items.map((item) => textOf(item, name, style, place)).join(between);
  return items.length === 0 ? [] : [[textOf(name, name, {}, place), joined]];
}

/**
 * Whether a value is an array or an object. One whose `toJSON` returns a primitive, such as a
 * `Date`, is not.
 */
export function isNested(value: unknown): boolean {
  return isObject(afterToJSON(value));
}

/** Whether a style serializes its value as JSON. */
export function isJSON({ contentType }: Style): boolean {
  return contentType !== undefined && encodingOf(contentType) === "json";
}

function asContent(value: unknown, style: Style): unknown {
  return value !== undefined && isJSON(style) ? toJSONBody(value, undefined) : value;
}

/** Returns an array's items, or an object's keys and values in alternation. */
function flattened(value: unknown, place: Place): unknown[] {
  return isNested(value) && !Array.isArray(value)
    ? presentFields(value, place).flat()
    : itemsOf(value);
}

function presentFields(object: unknown, { url }: Place): (readonly [string, unknown])[] {
  return fieldsOf(afterToJSON(object), url).filter(([, value]) =>
    value !== undefined && value !== null
  );
}

/**
 * Flattens a value for `deepObject`. OpenAPI defines only one level, so deeper ones follow the
 * common server convention, `a[b][0]`.
 */
function inBrackets(name: string, value: unknown, place: Place): [string, unknown][] {
  if (!isNested(value)) return [[name, value]];
  const fields = Array.isArray(value) ? [...itemsOf(value).entries()] : presentFields(value, place);
  return fields.flatMap(([key, field]) => inBrackets(`${name}[${key}]`, field, place));
}
