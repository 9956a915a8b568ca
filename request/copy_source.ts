/**
 * Copies a static source, and the url, headers, params and data in it, so that what an interceptor
 * changes in one call does not reach the next. The rest (a serializer, an agent) keeps its identity.
 */
export function copySource(value: unknown, copies = new Map<unknown, unknown>()): unknown {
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
  if (!isArray && value?.constructor !== Object) return value;
  // Each object is copied once, so shared and circular references stay what they were.
  if (copies.has(value)) return copies.get(value);
  const isConfig = !copies.size;
  const copy = (isArray ? [...value] : { ...value as object }) as Record<string, unknown>;
  copies.set(value, copy);
  for (const key in copy) {
    if (!isConfig || /^(url|headers|params|data)$/.test(key)) {
      copy[key] = copySource(copy[key], copies);
    }
  }
  return copy;
}
