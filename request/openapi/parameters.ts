import type { HeaderRecord } from "../body/headers.ts";
import { joinQuery, joinURL, splitURL } from "../url/parts.ts";
import { changesThePath, segment } from "../url/template.ts";
import { encode, type Field, fieldsOf, isScalar, refuse } from "../url/values.ts";
import { type OperationRule, type Style, styleOf } from "./rules.ts";
import { asPairs, inOnePiece, isJSON, type Pair, type Place } from "./styles.ts";

const NAME = /{([^}]+)}/g;
// Not `&`, `+` or `#`, which would end or change a value in a query; nor `/`, `?` or `%` in a path.
const RESERVED_IN_QUERY = /%(24|2C|2F|3A|3B|3D|3F|40|5B|5D|25(?=[\dA-Fa-f]{2}))/g;
const RESERVED_IN_PATH = /%(24|26|2B|2C|3A|3D|40)/g;
const IGNORED_HEADERS = ["accept", "content-type", "authorization"];

/** The place for a query or a form, whose values are percent-encoded. */
export function queryPlace(url: string | undefined): Place {
  return {
    url,
    adapt: (text, style) =>
      style.allowReserved ? text.replace(RESERVED_IN_QUERY, decodeURIComponent) : text,
  };
}

/** An operation's url, with its path and query parameters. `usual` is the style of the query's lists. */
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

  // A document's path may have a query of its own, or a fragment that tells it from another.
  const parts = splitURL(filled);
  let written = parts.query;
  const fields = fieldsOf(query, template);
  for (const [name, value] of fields) {
    const style = styleOf(rule.query, name) ?? usual;
    written = joinQuery(written, queryValue(name, value, style, fields, template));
  }
  return joinURL({ path: parts.path, query: written, fragment: parts.fragment });
}

/** One parameter as a piece of the query. `all` holds it and the others. */
function queryValue(name: string, value: unknown, style: Style, all: Field[], url: string): string {
  // The styles differ only for lists and objects.
  if (isScalar(value) && !style.allowReserved && !style.contentType) {
    return `${encode(name, name, url)}=${encode(value, name, url)}`;
  }
  const pairs = asPairs(name, value, style, queryPlace(url));
  // An exploded object's fields stand beside the other parameters, and must not pass for one.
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
  // Without its style's prefix, which would hide an empty value.
  const plain = style.style ? inOnePiece(name, value, {}, place) : text;
  const segments = style.multiSegment ? text.split("%2F") : [text];
  if ([plain, ...segments].some(changesThePath)) {
    refuse(`"${name}"`, url, 'it is missing, empty, "." or ".."');
  }
  return segments.join("/");
}

/** An operation's header and cookie parameters, as headers. */
export function headersOf(
  template: string,
  header: unknown,
  cookie: unknown,
  rule: OperationRule,
): HeaderRecord {
  const headers: HeaderRecord = {};
  // A header is not percent-encoded. Whatever it cannot hold is refused when it is sent.
  const asItIs: Place = { url: template, adapt: decodeURIComponent };
  for (const [name, value] of header === undefined ? [] : fieldsOf(header, template)) {
    // One that is left out is left to the defaults.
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

/** The same JSON, in the characters that a header can hold. */
function inASCII(json: string): string {
  return json.replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The style `cookie` does not encode, but a `;` would start another cookie. */
function asCookieText(encoded: string): string {
  return decodeURIComponent(encoded).replaceAll(";", "%3B");
}

/** Pairs as `a=1&b=2`. */
export function joined(pairs: Pair[], separator: string): string {
  return pairs.map(([name, text]) => `${name}=${text}`).join(separator);
}
