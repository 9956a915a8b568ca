import { redact } from "./errors.ts";

/** A url's path (with whatever precedes it), its query, and its fragment with the `#`. */
export function splitURL(url: string): [path: string, query: string, fragment: string] {
  return /^([^?#]*)\??([^#]*)(.*)/s.exec(url)!.slice(1) as [string, string, string];
}

/** The reverse of {@linkcode splitURL}, from any number of pieces of query. */
export function joinURL(path: string, pieces: string[], fragment: string): string {
  const query = pieces.filter(Boolean).join("&");
  return path + (query && "?" + query) + fragment;
}

/**
 * Fills `/:name` in the path and bare `?name` in the query from `params`, and adds the rest of them to
 * the query. The url is read once, so a value that looks like a template stays a value.
 */
export function expand(url: string, params: unknown): string {
  const [path, query, fragment] = splitURL(url);
  const values = entriesOf(params, url);
  const used = new Set<string>();
  const take = (name: string): unknown => (used.add(name), values.get(name));

  const filled = path.replace(/\/:([a-z_]\w*)/gi, (_, name: string) => {
    const text = encode(take(name) ?? "", name, url);
    // A URL parser would drop such a segment, or climb out of its parent.
    return /^\.{0,2}$/.test(text)
      ? refuse(`"${name}"`, url, 'it is missing, empty, "." or ".."')
      : "/" + text;
  });
  const pieces = query.split("&").map((piece) =>
    piece && !piece.includes("=") ? toQuery(piece, take(piece), url) : piece
  );
  for (const [name, value] of values) if (!used.has(name)) pieces.push(toQuery(name, value, url));
  return joinURL(filled, pieces, fragment);
}

/** Adds `data` to the url's query, and leaves the rest of the url as it is. */
export function addToQuery(url: string, data: unknown): string {
  const [path, query, fragment] = splitURL(url);
  const pairs = data instanceof URLSearchParams ? data : entriesOf(data, url);
  const added = [...pairs].map(([name, value]) => toQuery(name, value, url));
  return joinURL(path, [query, ...added], fragment);
}

function entriesOf(values: unknown, url: string): Map<string, unknown> {
  return Object.prototype.toString.call(values) === "[object Object]"
    ? new Map(Object.entries(values as object))
    : refuse("the values", url, "they are not a plain object");
}

function toQuery(name: string, value: unknown, url: string): string {
  return [value].flat()
    .filter((item) => item != null)
    .map((item) => `${encode(name, name, url)}=${encode(item, name, url)}`)
    .join("&");
}

function encode(value: unknown, name: string, url: string): string {
  try {
    if (value instanceof Date) value = value.toISOString();
    if (Object(value) !== value) return encodeURIComponent(value as string);
  } catch {
    // An invalid Date, a symbol, or text with half a surrogate pair.
  }
  return refuse(`"${name}"`, url, "it is not a valid string, number, boolean or Date");
}

function refuse(what: string, url: string, state: string): never {
  throw new TypeError(`Cannot put ${what} in "${redact(splitURL(url)[0])}": ${state}`);
}
