/** A url in three parts, as text. It may be relative, or a template. */
export interface UrlParts {
  /** All that comes before the query. */
  readonly path: string;
  /** Without its `?`. */
  readonly query: string;
  /** With its `#`. */
  readonly fragment: string;
}

export function splitURL(url: string): UrlParts {
  const hash = url.indexOf("#");
  const end = hash < 0 ? url.length : hash;
  const mark = url.indexOf("?");
  const pathEnd = mark < 0 || mark > end ? end : mark;
  return {
    path: url.slice(0, pathEnd),
    query: url.slice(pathEnd + 1, end),
    fragment: url.slice(end),
  };
}

export function joinURL({ path, query, fragment }: UrlParts): string {
  return query ? `${path}?${query}${fragment}` : path + fragment;
}

/** Two pieces of query as one; either may be empty. */
export function joinQuery(first: string, second: string): string {
  return first && second ? `${first}&${second}` : first || second;
}
