/**
 * Copies a static source, and the url, headers, params and data in it, so that what an interceptor
 * changes in one call does not reach the next. The rest (a serializer, an agent) keeps its identity.
 */
export function copySource(value: unknown, parents: unknown[] = []): unknown {
  if (value instanceof Request) {
    // On Node a clone's signal stops following the original's at the next garbage collection.
    return Object.defineProperty(value.clone(), "signal", {
      value: value.signal,
      enumerable: true,
    });
  }
  for (const Class of [URL, URLSearchParams, Headers]) {
    if (value instanceof Class) return new Class(value as never);
  }
  const isArray = Array.isArray(value);
  // A cycle is left for the serializer to refuse.
  if (!isArray && value?.constructor !== Object || parents.includes(value)) return value;
  const copy = (isArray ? [...value] : { ...value as object }) as Record<string, unknown>;
  for (const key in copy) {
    if (parents[0] || /^(url|headers|params|data)$/.test(key)) {
      copy[key] = copySource(copy[key], [...parents, value]);
    }
  }
  return copy;
}
