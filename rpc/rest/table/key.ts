/** A table's key, such as `"PUT /users/:id?notify"`, in its parts. */
export interface RouteKey {
  readonly method: string;
  /** The path's segments. One that starts with a colon is a parameter. */
  readonly segments: readonly string[];
  readonly pathNames: readonly string[];
  readonly queryNames: readonly string[];
}

const KEY = /^(GET|POST|PUT|PATCH|DELETE) \/([^?]*)(?:\?(.*))?$/;
const NAME = /^[a-z_][\w-]*$/i;
/** Characters that no client percent-encodes in a path, since a fixed segment is matched exactly. */
const FIXED_SEGMENT = /^(?!:|\.\.?$)[\w.~$@:-]+$/;

/** Parses a key, or throws the reason why it is invalid. */
export function parseKey(key: string): RouteKey {
  const [, method, path, query] = KEY.exec(key) ?? [];
  if (!method) {
    throw new TypeError(
      'a key is GET, POST, PUT, PATCH or DELETE, then a path such as "/users/:id"',
    );
  }
  const segments = path ? path.split("/") : [];
  const invalid = segments.find((each) =>
    each.startsWith(":") ? !NAME.test(each.slice(1)) : !FIXED_SEGMENT.test(each)
  );
  if (invalid !== undefined) {
    throw new TypeError(
      `the segment "${invalid}" must be one whole :name, or letters, digits and _ - . ~ $ @ :`,
    );
  }
  const pathNames = segments.filter((each) => each.startsWith(":")).map((each) => each.slice(1));
  const queryNames = query?.split("&") ?? [];
  if (!queryNames.every((name) => NAME.test(name))) {
    throw new TypeError('its query must be names, as in "?q&page"');
  }
  if (new Set([...pathNames, ...queryNames]).size < pathNames.length + queryNames.length) {
    throw new TypeError("it has a name twice");
  }
  return { method, segments, pathNames, queryNames };
}
