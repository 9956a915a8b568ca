import { isObject } from "../type_guards.ts";

/**
 * Copies a class instance, or returns it unchanged to share it.
 * @internal
 */
export type CopyInstance = (instance: object) => object;

/**
 * Deeply copies arrays and object literals. Each is copied once, so shared and circular references
 * are preserved. Class instances are shared, unless `copyInstance` copies them.
 */
export function copyData(
  value: unknown,
  copyInstance?: CopyInstance,
  copies: Map<unknown, unknown> = new Map(),
): unknown {
  if (!isObject(value)) return value;
  if (!isPlain(value)) return copyInstance ? copyInstance(value) : value;
  if (copies.has(value)) return copies.get(value);

  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
  // A copy without an inherited or hidden `toJSON` would be serialized differently.
  if (value.toJSON !== copy.toJSON) return value;
  if (Object.getPrototypeOf(value) === null) Object.setPrototypeOf(copy, null);
  copies.set(value, copy);
  for (const key of Object.keys(copy)) copy[key] = copyData(copy[key], copyInstance, copies);
  return copy;
}

/**
 * Whether a value is an array or an object literal, from any realm. An async iterable is excluded,
 * because it is a streaming body.
 */
export function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  const hasNoClass = value.constructor === Object || !prototype ||
    !Object.getPrototypeOf(prototype);
  return Array.isArray(value) || (hasNoClass && !(Symbol.asyncIterator in value));
}
