// Users persist cache keys, so this output is a stored format and must not change. See
// docs/keys.md.
import type { Obj } from "../route.ts";
import { isPartial, partial } from "./partial.ts";

/** @internal */
export type Scalar = string | number | boolean | null;

/**
 * The result type of {@linkcode toKeyPart} for a `T`.
 * @internal
 */
export type KeyPart<T> = T extends UnchangedInKey ? T
  : T extends bigint | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | URLSearchParams
    ? { readonly $hulla: string }
  : T extends { toJSON(): infer Form } ? Form
  : T extends ((...args: never) => unknown) | symbol ? unknown
  : T extends readonly unknown[] ? KeyPart<T[number]>[]
  : T extends Record<string, UnchangedInKey> ? T
  // Check for an `any` member first: it would make the whole object look unchanged.
  : T extends object ? (unknown extends T[keyof T] ? object : T[keyof T]) extends UnchangedInKey ? T
    : { [K in keyof T]: KeyPart<T[K]> }
  : T;

/** @internal */
export type UnchangedInKey = Scalar | undefined | Date | readonly Scalar[];

/** Called with the type name of a value that cannot be hashed by content, such as a function. */
export type OnOpaque = (kind: string) => unknown;

/**
 * Represents a value that JSON cannot. It is a single string, so a cache never matches it
 * partially.
 */
export function createMarker(text: string): object {
  return { $hulla: text };
}

/** Serializes with sorted object keys, so that equal key parts produce equal strings. */
export function toCanonicalJSON(part: unknown): string {
  return JSON.stringify(part, (_, value) => isRecord(value) ? sortKeys(value) : value);
}

/**
 * Converts a value to a form that both TanStack Query and SWR hash by content. A value that is
 * already in that form is returned as it is.
 */
export function toKeyPart(value: unknown, onOpaque: OnOpaque, parents: unknown[] = []): unknown {
  if (parents.includes(value)) return onOpaque("cycle");
  const toInnerPart = (item: unknown): unknown => toKeyPart(item, onOpaque, [...parents, value]);
  const kind = getTypeTag(value);
  switch (kind) {
    case "Undefined":
    case "Null":
    case "String":
    case "Boolean":
    case "Date":
      return value;
    case "Number":
    case "BigInt":
      return Number.isFinite(value) ? value : createMarker(`${kind}(${value})`);
    case "Map":
    case "Set":
      return createUnorderedMarker(kind, Array.from(value as Iterable<unknown>, toInnerPart));
    case "URLSearchParams": {
      const params = new URLSearchParams(value as URLSearchParams);
      params.sort(); // Sorts by name only: the order of a repeated name's values matters.
      return createMarker(`${kind}(${params})`);
    }
    default:
      return toObjectPart(value as Obj, kind, toInnerPart, onOpaque);
  }
}

/** Converts an array, a plain object or a class instance. */
function toObjectPart(
  object: Obj,
  kind: string,
  toInnerPart: (item: unknown) => unknown,
  onOpaque: OnOpaque,
): unknown {
  // Bun's `FormData` has a `toJSON`, but it omits the content of files.
  if (typeof object.toJSON === "function" && kind !== "FormData") {
    return toInnerPart(object.toJSON());
  }
  const isPlain = kind === "Array" || isPlainObject(object);
  // A class instance is identified by its public fields, so it must have some. Other built-in
  // types, such as typed arrays, are never enumerated.
  const entries = isPlain || kind === "Object" ? Object.entries(object) : [];
  if (!isPlain && entries.length === 0) return onOpaque(kind);
  // Escape these keys: `$hulla` would look like a marker, and TanStack's hash drops `__proto__`.
  if (entries.some(([key]) => key === "$hulla" || key === "__proto__")) {
    return createUnorderedMarker("Object", entries.map(toInnerPart));
  }
  const parts = entries.map(([key, item]) => [key, toInnerPart(item)] as const);
  const isUnchanged = isPlain && parts.every(([key, part]) => part === object[key]);
  if (isUnchanged) return object;
  const copy = Object.assign(kind === "Array" ? [] : {}, Object.fromEntries(parts));
  return isPartial(object) ? partial(copy) : copy;
}

/** Creates the marker for a collection whose order does not matter. */
function createUnorderedMarker(kind: string, parts: unknown[]): object {
  const members = parts.map((part) => toCanonicalJSON(part ?? null));
  return createMarker(`${kind}(${members.sort()})`);
}

/** Returns the built-in type tag, such as "Map" from `[object Map]`. It works across realms. */
function getTypeTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Whether an object's prototype is `null`, or the `Object.prototype` of any realm. */
function isPlainObject(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether a key part is an object with fields, rather than an array or a `Date`. */
export function isRecord(part: unknown): part is Obj {
  return getTypeTag(part) === "Object";
}

function sortKeys(object: Obj): Obj {
  return Object.fromEntries(Object.keys(object).sort().map((key) => [key, object[key]]));
}
