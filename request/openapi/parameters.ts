import type { HeaderRecord } from "../body/headers.ts";
import { formatURL, joinQuery, splitURL } from "../url/parts.ts";
import { encodeSegment, isUnsafeSegment } from "../url/template.ts";
import { encodeValue, type Field, getFields, isScalar, throwUnencodable } from "../url/values.ts";
import { getStyle, type OperationRule, type Style } from "./rules.ts";
import {
  isJSON,
  type Pair,
  serializeToPairs,
  serializeToString,
  type ValueEncoder,
} from "./styles.ts";

const PATH_PARAM = /{([^}]+)}/g;
// The escapes that `allowReserved` decodes. They exclude `&`, `+` and `#`, which would end or
// change a query value, and `/`, `?` and `%` in a path.
const RESERVED_IN_QUERY = /%(24|2C|2F|3A|3B|3D|3F|40|5B|5D|25(?=[\dA-Fa-f]{2}))/g;
const RESERVED_IN_PATH = /%(24|26|2B|2C|3A|3D|40)/g;
const IGNORED_HEADERS = ["accept", "content-type", "authorization"];

/** Creates the encoding context for a query string or a form, whose values are percent-encoded. */
export function createQueryEncoder(url: string | undefined): ValueEncoder {
  return {
    url,
    adapt: (text, style) =>
      style.allowReserved ? text.replace(RESERVED_IN_QUERY, decodeURIComponent) : text,
  };
}

/**
 * Builds an operation's URL from its path and query parameters. `defaultStyle` is the default style
 * for query parameters.
 */
export function buildOperationURL(
  template: string,
  path: unknown,
  query: unknown,
  rule: OperationRule,
  defaultStyle: Style = {},
): string {
  const values = path === undefined ? [] : getFields(path, template);
  const filled = template.replace(PATH_PARAM, (_, name) => {
    const value = values.find(([key]) => key === name)?.[1];
    return serializePathParam(name, value, getStyle(rule.path, name), template);
  });
  if (query === undefined) return filled;

  // A document's path may have its own query string, or a fragment that distinguishes it from
  // another path.
  const parts = splitURL(filled);
  let queryString = parts.query;
  const fields = getFields(query, template);
  for (const [name, value] of fields) {
    const style = getStyle(rule.query, name) ?? defaultStyle;
    queryString = joinQuery(queryString, serializeQueryParam(name, value, style, fields, template));
  }
  return formatURL({ path: parts.path, query: queryString, fragment: parts.fragment });
}

/** Serializes one query parameter. `all` is every query parameter of the call. */
function serializeQueryParam(
  name: string,
  value: unknown,
  style: Style,
  all: Field[],
  url: string,
): string {
  // Fast path: all styles serialize a primitive in the same way. Together with the one for path
  // parameters, it saves about 2% of the CPU time of a loopback GET with four parameters on Deno
  // 2.9.
  if (isScalar(value) && !style.allowReserved && !style.contentType) {
    return `${encodeValue(name, name, url)}=${encodeValue(value, name, url)}`;
  }
  const pairs = serializeToPairs(name, value, style, createQueryEncoder(url));
  // An exploded object's fields become top-level parameters, so they must not collide with another
  // one.
  for (const [other] of all) {
    if (other !== name && pairs.some(([key]) => key === encodeURIComponent(other))) {
      throwUnencodable(`"${name}"`, url, `its field "${other}" is another parameter too`);
    }
  }
  return joinPairs(pairs, "&");
}

function serializePathParam(
  name: string,
  value: unknown,
  declaredStyle: Style | undefined,
  url: string,
): string {
  if (!declaredStyle && isScalar(value)) return encodeSegment(value, name, url);
  const style = declaredStyle ?? {};
  const encoder: ValueEncoder = {
    url,
    adapt: (text) =>
      style.allowReserved ? text.replace(RESERVED_IN_PATH, decodeURIComponent) : text,
  };
  const text = serializeToString(name, value ?? undefined, style, encoder);
  // Also check the value without its style's prefix, which would hide that it is empty.
  const plain = style.style ? serializeToString(name, value, {}, encoder) : text;
  const segments = style.multiSegment ? text.split("%2F") : [text];
  if ([plain, ...segments].some(isUnsafeSegment)) {
    throwUnencodable(`"${name}"`, url, 'it is missing, empty, "." or ".."');
  }
  return segments.join("/");
}

/** Converts an operation's header and cookie parameters to headers. */
export function buildHeaders(
  template: string,
  header: unknown,
  cookie: unknown,
  rule: OperationRule,
): HeaderRecord {
  const headers: HeaderRecord = {};
  // Headers are not percent-encoded. Invalid characters are rejected later, when the request is
  // sent.
  const headerEncoder: ValueEncoder = { url: template, adapt: decodeURIComponent };
  for (const [name, value] of header === undefined ? [] : getFields(header, template)) {
    // Skip an absent value, since `undefined` would remove the default header.
    if (value === undefined || value === null || IGNORED_HEADERS.includes(name.toLowerCase())) {
      continue;
    }
    const style = getStyle(rule.header, name) ?? {};
    const text = serializeToString(name, value, style, headerEncoder);
    headers[name] = isJSON(style) ? escapeNonASCII(text) : text;
  }
  if (cookie === undefined) return headers;

  const encoder: ValueEncoder = {
    url: template,
    adapt: (text, { style }) => style === "cookie" ? toCookieValue(text) : text,
  };
  const pairs = getFields(cookie, template).flatMap(([name, value]) =>
    serializeToPairs(name, value, getStyle(rule.cookie, name) ?? {}, encoder)
  );
  return pairs.length === 0 ? headers : { ...headers, cookie: joinPairs(pairs, "; ") };
}

/** Escapes JSON to printable ASCII, so that it is a valid header value. */
function escapeNonASCII(json: string): string {
  return json.replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The `cookie` style is not percent-encoded, except for `;`, which would start another cookie. */
function toCookieValue(encoded: string): string {
  return decodeURIComponent(encoded).replaceAll(";", "%3B");
}

/** Joins pairs into a string such as `a=1&b=2`. */
export function joinPairs(pairs: Pair[], separator: string): string {
  return pairs.map(([name, text]) => `${name}=${text}`).join(separator);
}
