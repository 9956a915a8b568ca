// JSON values as trees.

/** The path of each value inside `tree`. */
export function pathsIn(tree: unknown): string[][] {
  if (typeof tree !== "object" || tree === null) return [];
  return Object.entries(tree).flatMap((
    [key, inner],
  ) => [[key], ...pathsIn(inner).map((rest) => [key, ...rest])]);
}

export function valueAt(tree: unknown, path: string[]): unknown {
  return path.reduce((holder, key) => Reflect.get(holder as object, key), tree);
}

/** A copy of `tree` that has `value` at `path`. */
export function replacedAt(tree: object, path: string[], value: unknown): object {
  const copy = JSON.parse(JSON.stringify(tree));
  Reflect.set(valueAt(copy, path.slice(0, -1)) as object, path.at(-1)!, value);
  return copy;
}
