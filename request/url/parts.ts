/** A URL string split into three parts. It may be relative, or a template. */
export interface UrlParts {
  /** Everything before the query string, including any origin. */
  readonly path: string;
  /** The query string, without the leading `?`. */
  readonly query: string;
  /** The fragment, with the leading `#`. */
  readonly fragment: string;
}

export function splitURL(url: string): UrlParts {
  const hash = url.indexOf("#");
  const end = hash < 0 ? url.length : hash;
  const questionMark = url.indexOf("?");
  const pathEnd = questionMark < 0 || questionMark > end ? end : questionMark;
  return {
    path: url.slice(0, pathEnd),
    query: url.slice(pathEnd + 1, end),
    fragment: url.slice(end),
  };
}

/** The inverse of {@linkcode splitURL}. */
export function formatURL({ path, query, fragment }: UrlParts): string {
  return query ? `${path}?${query}${fragment}` : path + fragment;
}

/** Joins two query strings, either of which may be empty. */
export function joinQuery(first: string, second: string): string {
  return first && second ? `${first}&${second}` : first || second;
}
