import { isObject, isRequest, isSearchParams, isURL } from "../kinds.ts";

/** What an interceptor may change in place. The rest (a serializer, an agent) keeps its identity. */
const COPIED_KEYS = ["url", "headers", "params", "data"];

/** Copies a static source, so that what an interceptor changes in one call does not reach the next. */
export function copySource(source: unknown): unknown {
  if (!isRequest(source)) return copy(source, new Map(), COPIED_KEYS);
  const clone = source.clone();
  // The app's own keys, such as Next.js's `next`.
  for (const [key, value] of Object.entries(source)) {
    if (!(key in clone)) Reflect.set(clone, key, value);
  }
  // On Node a clone's signal stops following the original's at the next garbage collection.
  return Object.defineProperty(clone, "signal", { value: source.signal });
}

/** Each object is copied once, so shared and circular references stay what they were. */
function copy(value: unknown, copies: Map<unknown, unknown>, keys?: string[]): unknown {
  if (!isObject(value)) return value;
  // By way of text, since React Native's classes cannot copy an instance.
  if (isURL(value)) return new URL(`${value}`);
  if (isSearchParams(value)) return new URLSearchParams(`${value}`);
  if (globalThis.Headers && value instanceof Headers) return new Headers(value);
  if (!Array.isArray(value) && value.constructor !== Object) return value;
  if (copies.has(value)) return copies.get(value);

  const result = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
  copies.set(value, result);
  for (const key in result) {
    if (!keys || keys.includes(key)) result[key] = copy(result[key], copies);
  }
  return result;
}
