// Users persist keys, so the forms made here are a stored format: see docs/keys.md.
import type { Obj } from "../route.ts";
import { isPartial, partial } from "./partial.ts";

/** @internal */
export type Scalar = string | number | boolean | null;

/**
 * The type of what {@linkcode toKeyPart} makes of a `T`.
 * @internal
 */
export type KeyPart<T> = T extends UnchangedInKey ? T
  : T extends bigint | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | URLSearchParams
    ? { readonly $hulla: string }
  : T extends { toJSON(): infer Form } ? Form
  : T extends ((...args: never) => unknown) | symbol ? unknown
  : T extends readonly unknown[] ? KeyPart<T[number]>[]
  : T extends Record<string, UnchangedInKey> ? T
  // One member that is `any` would make them all pass for unchanged.
  : T extends object ? (unknown extends T[keyof T] ? object : T[keyof T]) extends UnchangedInKey ? T
    : { [K in keyof T]: KeyPart<T[K]> }
  : T;

/** @internal */
export type UnchangedInKey = Scalar | undefined | Date | readonly Scalar[];

/** Called with the kind of a value that a cache cannot tell from another. */
export type OnOpaque = (kind: string) => unknown;

/** Stands in a key for what JSON cannot hold. One string, so that no cache matches a part of it. */
export function createMarker(text: string): object {
  return { $hulla: text };
}

/** JSON with sorted object keys: equal for equal key parts. */
export function toCanonicalJSON(part: unknown): string {
  return JSON.stringify(part, (_, value) => isRecord(value) ? sortKeys(value) : value);
}

/** A value in a form that TanStack Query and SWR both hash by content; itself, if it is one. */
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
      params.sort(); // By name only: the order of one name's values means something.
      return createMarker(`${kind}(${params})`);
    }
    default:
      return toObjectPart(value as Obj, kind, toInnerPart, onOpaque);
  }
}

/** The key part of an array, a plain object or an instance of a class. */
function toObjectPart(
  object: Obj,
  kind: string,
  toInnerPart: (item: unknown) => unknown,
  onOpaque: OnOpaque,
): unknown {
  // Bun gives FormData a `toJSON`, which says nothing of the files in it.
  if (typeof object.toJSON === "function" && kind !== "FormData") {
    return toInnerPart(object.toJSON());
  }
  const isPlain = kind === "Array" || isPlainObject(object);
  // An instance of a class is known by its public fields, so it needs some. Bytes are never listed.
  const entries = isPlain || kind === "Object" ? Object.entries(object) : [];
  if (!isPlain && entries.length === 0) return onOpaque(kind);
  // These must not pass for a marker, or lose a key in TanStack's hash.
  if (entries.some(([key]) => key === "$hulla" || key === "__proto__")) {
    return createUnorderedMarker("Object", entries.map(toInnerPart));
  }
  const parts = entries.map(([key, item]) => [key, toInnerPart(item)] as const);
  const isUnchanged = isPlain && parts.every(([key, part]) => part === object[key]);
  if (isUnchanged) return object;
  const copy = Object.assign(kind === "Array" ? [] : {}, Object.fromEntries(parts));
  return isPartial(object) ? partial(copy) : copy;
}

/** The marker of a collection whose order means nothing. */
function createUnorderedMarker(kind: string, parts: unknown[]): object {
  const members = parts.map((part) => toCanonicalJSON(part ?? null));
  return createMarker(`${kind}(${members.sort()})`);
}

/** The name in `[object Map]`, which holds across realms. */
function getTypeTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Whether an object's prototype is `Object.prototype`, of any realm, or none. */
function isPlainObject(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether a key's part is an object of fields: not a list, and not a `Date`. */
export function isRecord(part: unknown): part is Obj {
  return getTypeTag(part) === "Object";
}

function sortKeys(object: Obj): Obj {
  return Object.fromEntries(Object.keys(object).sort().map((key) => [key, object[key]]));
}
