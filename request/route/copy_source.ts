import { isObject, isRequest, isSearchParams, isURL } from "../type_guards.ts";
import { isBodylessMethod } from "../plan.ts";
import { copyData, type CopyInstance, isPlain } from "./copy_data.ts";

/**
 * The config keys that an interceptor may mutate. Other values, such as a serializer or an agent,
 * are not copied.
 */
const COPIED_KEYS = ["url", "headers", "params", "data"];

/** Copies a static source, so that an interceptor's mutations do not leak into the next call. */
export function copySource(source: unknown): unknown {
  return isRequest(source) ? cloneRequest(source) : copyConfig(source, copyWebObject);
}

/**
 * Copies a source function's result, which may share its headers or other parts with other calls.
 * Unlike {@linkcode copySource}, it does not copy a subclass of `Request` or `URL`, whose methods
 * the resolver may call, or a `Request` with a body, because cloning would buffer a streamed upload
 * in memory.
 */
export function copyForInterceptor(target: unknown): unknown {
  if (!isRequest(target)) {
    return addMissingProperties(copyConfig(target, copyUnlessURLSubclass), target);
  }
  // Firefox's `Request` has no `body` property, so there only the method can rule out a body.
  const canHaveBody = !isBodylessMethod(target.method) && target.body !== null;
  return canHaveBody || isSubclass(target, globalThis.Request) ? target : cloneRequest(target);
}

function cloneRequest(source: Request): Request {
  const clone = source.clone();
  // Copy custom properties, such as Next.js's `next`.
  for (const [key, value] of Object.entries(source)) {
    if (!(key in clone)) Reflect.set(clone, key, value);
  }
  // On Node a clone's signal stops following the original's at the next garbage collection.
  return Object.defineProperty(clone, "signal", { value: source.signal });
}

function copyConfig(config: unknown, copyInstance: CopyInstance): unknown {
  if (!isObject(config) || Array.isArray(config) || !isPlain(config)) {
    return copyData(config, copyInstance);
  }
  const copy = { ...config };
  const copies = new Map();
  for (const key of COPIED_KEYS) {
    if (key in config) copy[key] = copyData(config[key], copyInstance, copies);
  }
  // Inherited options are sent too.
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(config));
}

function copyWebObject(value: object): object {
  // Copy through a string, because React Native's constructors do not accept an instance.
  if (isURL(value)) return new URL(`${value}`);
  if (isSearchParams(value)) return new URLSearchParams(`${value}`);
  if (globalThis.Headers && value instanceof Headers) return new Headers(value);
  return value.constructor === Map ? Object.assign(new Map(value as never), value) : value;
}

function copyUnlessURLSubclass(value: object): object {
  if (isSubclass(value, URL) || isSubclass(value, globalThis.URLSearchParams)) return value;
  return addMissingProperties(copyWebObject(value), value);
}

/**
 * Adds what an interceptor may use but the copy lacks: non-enumerable and custom properties, and the
 * methods that a subclass of `Headers` adds.
 */
function addMissingProperties<T>(copy: T, original: unknown): T {
  // A value that is shared lacks nothing, and a typed array has a key for every byte.
  if (copy === original || !isObject(copy) || !isObject(original)) return copy;
  if (original === Object.getPrototypeOf(copy)) return copy;
  for (const key of Object.getOwnPropertyNames(original)) {
    if (key in copy) continue;
    Object.defineProperty(copy, key, Object.getOwnPropertyDescriptor(original, key)!);
  }
  return addMissingProperties(copy, Object.getPrototypeOf(original));
}

function isSubclass(value: object, Class: { prototype: object } | undefined): boolean {
  return !!Class &&
    Object.prototype.isPrototypeOf.call(Class.prototype, Object.getPrototypeOf(value));
}
