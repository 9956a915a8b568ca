import { isObject, isRequest, isSearchParams, isURL } from "../kinds.ts";
import { sendsNoBody } from "../plan.ts";
import { copyData, type CopyInstance, isPlain } from "./copy_data.ts";

/** What an interceptor may mutate. The other options (a serializer, an agent) keep their identity. */
const COPIED_KEYS = ["url", "headers", "params", "data"];

/** Copies a static source, so that an interceptor's changes in one call do not reach the next. */
export function copySource(source: unknown): unknown {
  return isRequest(source) ? cloneRequest(source) : copyConfig(source, copyWebObject);
}

/**
 * Copies what a source function returned, which may share its headers or other parts with other calls.
 * Unlike {@linkcode copySource}, it shares what a copy would harm: a subclass, whose methods the resolver
 * may call, and a `Request` with a body, since cloning that would buffer a streamed upload in memory.
 */
export function copyForInterceptor(target: unknown): unknown {
  if (!isRequest(target)) {
    return copyConfig(target, (value) => isURLSubclass(value) ? value : copyWebObject(value));
  }
  // Firefox's requests have no `body` property, so there only the method rules one out.
  const mayHaveBody = !sendsNoBody(target.method) && target.body !== null;
  return mayHaveBody || isSubclass(target, globalThis.Request) ? target : cloneRequest(target);
}

function cloneRequest(source: Request): Request {
  const clone = source.clone();
  // Custom keys, such as Next.js's `next`.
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
  // From a string, since React Native's classes cannot copy an instance.
  if (isURL(value)) return new URL(`${value}`);
  if (isSearchParams(value)) return new URLSearchParams(`${value}`);
  if (globalThis.Headers && value instanceof Headers) return new Headers(value);
  return value.constructor === Map ? Object.assign(new Map(value as never), value) : value;
}

function isURLSubclass(value: object): boolean {
  return isSubclass(value, URL) || isSubclass(value, globalThis.URLSearchParams);
}

function isSubclass(value: object, Class: { prototype: object } | undefined): boolean {
  return !!Class &&
    Object.prototype.isPrototypeOf.call(Class.prototype, Object.getPrototypeOf(value));
}
