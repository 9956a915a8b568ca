import type { HeaderRecord } from "../body/headers.ts";
import { joinQuery, joinURL, splitURL } from "../url/parts.ts";
import { changesThePath, segment } from "../url/template.ts";
import { encode, type Field, fieldsOf, isScalar, refuse } from "../url/values.ts";
import { type OperationRule, type Style, styleOf } from "./rules.ts";
import { asPairs, inOnePiece, isJSON, type Pair, type Place } from "./styles.ts";

const NAME = /{([^}]+)}/g;
// The escapes that `allowReserved` decodes. They exclude `&`, `+` and `#`, which would end or
// change a query value, and `/`, `?` and `%` in a path.
const RESERVED_IN_QUERY = /%(24|2C|2F|3A|3B|3D|3F|40|5B|5D|25(?=[\dA-Fa-f]{2}))/g;
const RESERVED_IN_PATH = /%(24|26|2B|2C|3A|3D|40)/g;
const IGNORED_HEADERS = ["accept", "content-type", "authorization"];

/** Creates the encoding context for a query string or a form, whose values are percent-encoded. */
export function queryPlace(url: string | undefined): Place {
  return {
    url,
    adapt: (text, style) =>
      style.allowReserved ? text.replace(RESERVED_IN_QUERY, decodeURIComponent) : text,
  };
}

/**
 * Builds an operation's URL from its path and query parameters. `usual` is the default style for
 * query parameters.
 */
export function urlOf(
  template: string,
  path: unknown,
  query: unknown,
  rule: OperationRule,
  usual: Style = {},
): string {
  const values = path === undefined ? [] : fieldsOf(path, template);
  const filled = template.replace(NAME, (_, name) => {
    const value = values.find(([key]) => key === name)?.[1];
    return pathValue(name, value, styleOf(rule.path, name), template);
  });
  if (query === undefined) return filled;

  // A document's path may have its own query string, or a fragment that distinguishes it from
  // another path.
  const parts = splitURL(filled);
  let written = parts.query;
  const fields = fieldsOf(query, template);
  for (const [name, value] of fields) {
    const style = styleOf(rule.query, name) ?? usual;
    written = joinQuery(written, queryValue(name, value, style, fields, template));
  }
  return joinURL({ path: parts.path, query: written, fragment: parts.fragment });
}

/** Serializes one query parameter. `all` is every query parameter of the call. */
function queryValue(name: string, value: unknown, style: Style, all: Field[], url: string): string {
  // Fast path: all styles serialize a primitive in the same way. Together with the one for path
  // parameters, it saves about 2% of the CPU time of a loopback GET with four parameters on Deno
  // 2.9.
  if (isScalar(value) && !style.allowReserved && !style.contentType) {
    return `${encode(name, name, url)}=${encode(value, name, url)}`;
  }
  const pairs = asPairs(name, value, style, queryPlace(url));
  // An exploded object's fields become top-level parameters, so they must not collide with another
  // one.
  for (const [other] of all) {
    if (other !== name && pairs.some(([key]) => key === encodeURIComponent(other))) {
      refuse(`"${name}"`, url, `its field "${other}" is another parameter too`);
    }
  }
  return joined(pairs, "&");
}

function pathValue(name: string, value: unknown, given: Style | undefined, url: string): string {
  if (!given && isScalar(value)) return segment(value, name, url);
  const style = given ?? {};
  const place: Place = {
    url,
    adapt: (text) =>
      style.allowReserved ? text.replace(RESERVED_IN_PATH, decodeURIComponent) : text,
  };
  const text = inOnePiece(name, value ?? undefined, style, place);
  // Also check the value without its style's prefix, which would hide that it is empty.
  const plain = style.style ? inOnePiece(name, value, {}, place) : text;
  const segments = style.multiSegment ? text.split("%2F") : [text];
  if ([plain, ...segments].some(changesThePath)) {
    refuse(`"${name}"`, url, 'it is missing, empty, "." or ".."');
  }
  return segments.join("/");
}

/** Converts an operation's header and cookie parameters to headers. */
export function headersOf(
  template: string,
  header: unknown,
  cookie: unknown,
  rule: OperationRule,
): HeaderRecord {
  const headers: HeaderRecord = {};
  // Headers are not percent-encoded. Invalid characters are rejected later, when the request is
  // sent.
  const asItIs: Place = { url: template, adapt: decodeURIComponent };
  for (const [name, value] of header === undefined ? [] : fieldsOf(header, template)) {
    // Skip an absent value, since `undefined` would remove the default header.
    if (value === undefined || value === null || IGNORED_HEADERS.includes(name.toLowerCase())) {
      continue;
    }
    const style = styleOf(rule.header, name) ?? {};
    const text = inOnePiece(name, value, style, asItIs);
    headers[name] = isJSON(style) ? inASCII(text) : text;
  }
  if (cookie === undefined) return headers;

  const place: Place = {
    url: template,
    adapt: (text, { style }) => style === "cookie" ? asCookieText(text) : text,
  };
  const pairs = fieldsOf(cookie, template).flatMap(([name, value]) =>
    asPairs(name, value, styleOf(rule.cookie, name) ?? {}, place)
  );
  return pairs.length === 0 ? headers : { ...headers, cookie: joined(pairs, "; ") };
}

/** Escapes JSON to printable ASCII, so that it is a valid header value. */
function inASCII(json: string): string {
  return json.replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The `cookie` style is not percent-encoded, except for `;`, which would start another cookie. */
function asCookieText(encoded: string): string {
  return decodeURIComponent(encoded).replaceAll(";", "%3B");
}

/** Joins pairs into a string such as `a=1&b=2`. */
export function joined(pairs: Pair[], separator: string): string {
  return pairs.map(([name, text]) => `${name}=${text}`).join(separator);
}
