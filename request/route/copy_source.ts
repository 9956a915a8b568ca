import { isHeaders, isObject, isRecord, isRequest, isSearchParams, isURL } from "../kinds.ts";
import { sendsNoBody } from "../plan.ts";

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

/**
 * Copies what a source function returned, which may share its headers or other parts with other calls.
 * A `Request` with a body is passed on as it is: cloning it would buffer a streamed upload in memory.
 */
export function copyForInterceptor(target: unknown): unknown {
  // Firefox's requests have no `body` property, so there only the method rules one out.
  const mayHaveBody = isRequest(target) && !sendsNoBody(target.method) && target.body !== null;
  return mayHaveBody ? target : copySource(target);
}

/** Each object is copied once, so shared and circular references stay what they were. */
function copy(value: unknown, copies: Map<unknown, unknown>, keys?: string[]): unknown {
  if (!isObject(value)) return value;
  // By way of text, since React Native's classes cannot copy an instance.
  if (isURL(value)) return new URL(`${value}`);
  if (isSearchParams(value)) return new URLSearchParams(`${value}`);
  if (isHeaders(value)) return new (value.constructor as typeof Headers)(value);
  if (value.constructor === Map) return new Map(value as never);
  if (!isPlain(value)) return value;
  if (copies.has(value)) return copies.get(value);

  const result = shallowCopy(value);
  copies.set(value, result);
  for (const key in result) {
    if (!keys || keys.includes(key)) result[key] = copy(result[key], copies);
  }
  return result;
}

/** An array or an object literal, of any realm. A class may have private fields, which no copy gets. */
function isPlain(value: object): boolean {
  const className = Object.getPrototypeOf(value)?.constructor?.name ?? "Object";
  return Array.isArray(value) ? className === "Array" : className === "Object" && isRecord(value);
}

/** Keeps the prototype and the non-enumerable properties, such as a hidden `toJSON`. */
function shallowCopy(value: object): Record<string, unknown> {
  const result = Object.setPrototypeOf(
    Array.isArray(value) ? Object.assign([], value, { length: value.length }) : { ...value },
    Object.getPrototypeOf(value),
  );
  for (const key of Reflect.ownKeys(value)) {
    if (Object.hasOwn(result, key)) continue;
    Object.defineProperty(result, key, Object.getOwnPropertyDescriptor(value, key)!);
  }
  return result;
}
