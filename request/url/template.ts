import { isSearchParams } from "../kinds.ts";
import { joinQuery, joinURL, splitURL } from "./parts.ts";
import { encode, fieldsOf, refuse, toQuery } from "./values.ts";

const PATH_NAME = /\/:([a-z_]\w*)/gi;

/**
 * Fills `/:name` in the path and bare `?name` in the query from `params`, and adds the rest of them to
 * the query. The url is read once, so a value that looks like a template stays a value.
 */
export function expand(url: string, params: unknown): string {
  const template = splitURL(url);
  const fields = fieldsOf(params, url);
  const values = new Map(fields);
  const used = new Set<string>();
  const take = (name: string): unknown => {
    used.add(name);
    return values.get(name);
  };

  const path = template.path.replace(PATH_NAME, (_, name) => `/${segment(take(name), name, url)}`);
  // URLSearchParams may repeat a name, so all of theirs join the query in their own order.
  const fillsInPlace = !isSearchParams(params);
  let query = "";
  for (const piece of template.query.split("&")) {
    const isName = piece !== "" && !piece.includes("=");
    if (!isName) query = joinQuery(query, piece);
    else if (fillsInPlace) query = joinQuery(query, toQuery([[piece, take(piece)]], url));
  }
  const rest = fields.filter(([name]) => !used.has(name));
  query = joinQuery(query, toQuery(rest, url));
  return joinURL({ path, query, fragment: template.fragment });
}

/** Adds `data` to the url's query, and leaves the rest of the url as it is. */
export function addToQuery(url: string, data: unknown): string {
  const parts = splitURL(url);
  return joinURL({ ...parts, query: joinQuery(parts.query, toQuery(fieldsOf(data, url), url)) });
}

function segment(value: unknown, name: string, url: string): string {
  const text = encode(value ?? "", name, url);
  if (changesThePath(text)) refuse(`"${name}"`, url, 'it is missing, empty, "." or ".."');
  return text;
}

/** Whether a URL parser would drop a segment, or climb out of its parent. */
function changesThePath(text: string): boolean {
  return text === "" || text === "." || text === "..";
}
