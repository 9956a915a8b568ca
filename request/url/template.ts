import { withoutSecrets } from "../errors.ts";

/** Splits a url, which may be relative or a template. The fragment keeps its `#`. */
export function splitURL(
  url: string,
): [url: string, path: string, query: string, fragment: string] {
  return /^([^?#]*)\??([^#]*)(.*)/s.exec(url) as never;
}

/** The reverse of {@linkcode splitURL}. */
export function joinURL(path: string, query: string, fragment: string): string {
  return path + (query && "?" + query) + fragment;
}

/** Two pieces of query as one; either may be empty. */
export function joinQuery(first: string, second: string): string {
  return first && second ? first + "&" + second : first || second;
}

/**
 * Fills `/:name` in the path and bare `?name` in the query from `params`, and adds the rest of them to
 * the query. The url is read once, so a value that looks like a template stays a value.
 */
export function expand(url: string, params: unknown): string {
  const [, path, template, fragment] = splitURL(url);
  const values = plain(params, url);
  const used = new Set<string>();
  const take = (name: string): unknown => {
    used.add(name);
    return Object.hasOwn(values, name) ? values[name] : undefined;
  };

  const filled = path.replace(/\/:([a-z_]\w*)/gi, (_, name: string) => {
    const text = encode(take(name) ?? "", name, url);
    // A URL parser would drop such a segment, or climb out of its parent.
    return "..".includes(text)
      ? refuse(`"${name}"`, url, 'it is missing, empty, "." or ".."')
      : "/" + text;
  });
  let query = "";
  for (const piece of template.split("&")) {
    query = joinQuery(
      query,
      !piece || piece.includes("=") ? piece : toQuery(piece, take(piece), url),
    );
  }
  for (const name of Object.keys(values)) {
    if (!used.has(name)) query = joinQuery(query, toQuery(name, values[name], url));
  }
  return joinURL(filled, query, fragment);
}

/** Adds `data` to the url's query, and leaves the rest of the url as it is. */
export function addToQuery(url: string, data: unknown): string {
  let [, path, query, fragment] = splitURL(url);
  const pairs = data instanceof URLSearchParams ? data : Object.entries(plain(data, url));
  for (const [name, value] of pairs) query = joinQuery(query, toQuery(name, value, url));
  return joinURL(path, query, fragment);
}

function plain(values: unknown, url: string): Record<string, unknown> {
  return Object.prototype.toString.call(values) === "[object Object]"
    ? values as Record<string, unknown>
    : refuse("the values", url, "they are not a plain object");
}

function toQuery(name: string, value: unknown, url: string): string {
  let query = "";
  for (const item of Array.isArray(value) ? value : [value]) {
    if (item != null) {
      query = joinQuery(query, encode(name, name, url) + "=" + encode(item, name, url));
    }
  }
  return query;
}

function encode(value: unknown, name: string, url: string): string {
  try {
    if (value instanceof Date) value = value.toISOString();
    if (Object(value) !== value && !Number.isNaN(value)) return encodeURIComponent(value as string);
  } catch {
    // An invalid Date, a symbol, or text with half a surrogate pair.
  }
  return refuse(`"${name}"`, url, "it is not a valid string, number, boolean or Date");
}

function refuse(what: string, url: string, state: string): never {
  throw new TypeError(`Cannot put ${what} in "${withoutSecrets(url)}": ${state}`);
}
