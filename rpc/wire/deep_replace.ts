import { getTypeTag } from "./type_guards.ts";

/** Returns an object's replacement, or `undefined` to keep the object and search inside it. */
export type Replacer = (object: object) => object | undefined;

/**
 * Replaces objects at any depth in arrays, objects, maps and sets. It does not mutate `value`: the
 * containers of a replaced object are copied, and everything else is shared.
 */
export function deepReplace<T>(value: T, replace: Replacer, visited: Set<object> = new Set()): T {
  if (typeof value !== "object" || value === null || visited.has(value)) return value;
  const replacement = replace(value);
  if (replacement) return replacement as T;

  visited.add(value);
  const before = getChildren(value);
  const after = before.map((child) => deepReplace(child, replace, visited));
  if (after.every((child, index) => Object.is(child, before[index]))) return value;
  // The same container may appear again elsewhere without a cycle, and needs replacing there too.
  visited.delete(value);
  return cloneWithChildren(value, after) as T;
}

function getChildren(container: object): unknown[] {
  if (container instanceof Map || container instanceof Set) return [...container];
  // Skip other built-in types and objects with `toJSON`: their fields are not what is serialized.
  const isRecord = getTypeTag(container) === "Object" &&
    typeof Reflect.get(container, "toJSON") !== "function";
  return isRecord || Array.isArray(container) ? Object.values(container) : [];
}

function cloneWithChildren(container: object, children: unknown[]): object {
  if (container instanceof Map) return new Map(children as [unknown, unknown][]);
  if (container instanceof Set) return new Set(children);
  // Unlike assignment, `fromEntries` treats `__proto__` as an ordinary key.
  const fields = Object.fromEntries(
    Object.keys(container).map((key, index) => [key, children[index]]),
  );
  if (Array.isArray(container)) return Object.assign([], fields);
  return Object.setPrototypeOf(fields, Object.getPrototypeOf(container));
}
