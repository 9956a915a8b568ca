// The specification's table of `style` and `explode`.
import { encodingOf } from "../body/encoding.ts";
import { toJSONBody } from "../body/json.ts";
import { isObject } from "../kinds.ts";
import { afterToJSON, encode, fieldsOf, itemsOf, refuse } from "../url/values.ts";
import type { Style } from "./rules.ts";

/** A name and its value, both as they go on the wire. */
export type Pair = [name: string, text: string];

/** Where values are written. */
export interface Place {
  /** The operation's path, to name in an error; none for a body. */
  readonly url: string | undefined;
  /** Percent-encoded text as this place takes it. */
  readonly adapt: (encoded: string, style: Style) => string;
}

/** One value as text for a place. */
function textOf(value: unknown, name: string, style: Style, place: Place): string {
  return place.adapt(encode(value, name, place.url), style);
}

/** A value in the style `simple`, `label` or `matrix`, for a path or a header. */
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

/** A value in one of the styles of a query, a cookie or a form. */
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

/** Whether a value is a list or an object of fields. A `Date` is one value. */
export function isNested(value: unknown): boolean {
  return isObject(afterToJSON(value));
}

/** Whether a style has a value go as JSON. */
export function isJSON({ contentType }: Style): boolean {
  return contentType !== undefined && encodingOf(contentType) === "json";
}

function asContent(value: unknown, style: Style): unknown {
  return value !== undefined && isJSON(style) ? toJSONBody(value, undefined) : value;
}

/** A list's items, or an object's names and values by turns. */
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

/** The specification stops at one level. Deeper ones go as servers read them: `a[b][0]`. */
function inBrackets(name: string, value: unknown, place: Place): [string, unknown][] {
  if (!isNested(value)) return [[name, value]];
  const fields = Array.isArray(value) ? [...itemsOf(value).entries()] : presentFields(value, place);
  return fields.flatMap(([key, field]) => inBrackets(`${name}[${key}]`, field, place));
}
