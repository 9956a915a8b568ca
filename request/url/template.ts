import type { QuerySerializer } from "../config.ts";
import { isSearchParams } from "../type_guards.ts";
import { formatURL, joinQuery, splitURL } from "./parts.ts";
import {
  applyToJSON,
  encodeValue,
  getFields,
  serializeFields,
  throwUnencodable,
  toQuery,
} from "./values.ts";

// The second group is a lookahead that detects a segment ending in a colon, as in `/:smile:`.
const PATH_PARAM = /\/:([a-z_]\w*)(?=([^/]*:(?:\/|$))?)/gi;

/** Whether a URL's path has a `/:name` parameter. */
export function hasPathParams(url: string): boolean {
  return splitURL(url).path.search(PATH_PARAM) >= 0;
}

/**
 * Replaces `/:name` in the path and bare `?name` in the query string with values from `params`, and
 * appends the remaining params to the query string. It makes a single pass, so a value that looks
 * like a template is not expanded again.
 */
export function expandTemplate(url: string, params: unknown, serializer?: QuerySerializer): string {
  const template = splitURL(url);
  const fields = getFields(params, url);
  const values = new Map(fields);
  const used = new Set<string>();
  const take = (name: string): unknown => {
    used.add(name);
    return values.get(name);
  };

  const path = template.path.replace(PATH_PARAM, (text, name, endsInColon) => {
    const value = take(name);
    return endsInColon && value === undefined ? text : `/${encodeSegment(value, name, url)}`;
  });
  // A serializer must receive all query values in one call, and URLSearchParams keep their own
  // order.
  const canFillInPlace = !serializer && !isSearchParams(params);
  let query = "";
  for (const piece of template.query.split("&")) {
    const isName = piece !== "" && !piece.includes("=");
    if (!isName) query = joinQuery(query, piece);
    else if (canFillInPlace) query = joinQuery(query, serializeFields([[piece, take(piece)]], url));
  }
  const rest = fields.filter(([name]) => !used.has(name));
  query = joinQuery(
    query,
    serializeFields(rest, url, isSearchParams(params) ? undefined : serializer),
  );
  return formatURL({ path, query, fragment: template.fragment });
}

/** Appends `data` to a URL's query string, without expanding any template. */
export function addToQuery(url: string, data: unknown, serializer?: QuerySerializer): string {
  const parts = splitURL(url);
  return formatURL({
    ...parts,
    query: joinQuery(parts.query, toQuery(applyToJSON(data), url, serializer)),
  });
}

/** Encodes a value as a path segment. */
export function encodeSegment(value: unknown, name: string, url: string): string {
  const text = encodeValue(value ?? "", name, url);
  if (isUnsafeSegment(text)) {
    throwUnencodable(`"${name}"`, url, 'it is missing, empty, "." or ".."');
  }
  return text;
}

/** Whether a segment would change which path is requested: it is empty, `.` or `..`. */
export function isUnsafeSegment(text: string): boolean {
  return text === "" || text === "." || text === "..";
}
