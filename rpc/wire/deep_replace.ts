/** Gives what stands in for an object, or `undefined` to keep it and look inside. */
export type Replacer = (object: object) => object | undefined;

/**
 * `value` with objects replaced at any depth, in lists, records, maps and sets. It changes nothing: what
 * holds a replaced object is copied, and the rest is shared.
 */
export function deepReplace<T>(value: T, replace: Replacer, visited: Set<object> = new Set()): T {
  if (typeof value !== "object" || value === null || visited.has(value)) return value;
  const replacement = replace(value);
  if (replacement) return replacement as T;

  visited.add(value);
  const before = getChildren(value);
  const after = before.map((child) => deepReplace(child, replace, visited));
  if (after.every((child, index) => Object.is(child, before[index]))) return value;
  // It is no cycle to meet this one again elsewhere, and it must be replaced there too.
  visited.delete(value);
  return cloneWithChildren(value, after) as T;
}

function getChildren(container: object): unknown[] {
  if (container instanceof Map || container instanceof Set) return [...container];
  // The fields of any other kind are not what is written of it.
  const isRecord = Object.prototype.toString.call(container) === "[object Object]" &&
    typeof Reflect.get(container, "toJSON") !== "function";
  return isRecord || Array.isArray(container) ? Object.values(container) : [];
}

function cloneWithChildren(container: object, children: unknown[]): object {
  if (container instanceof Map) return new Map(children as [unknown, unknown][]);
  if (container instanceof Set) return new Set(children);
  // By `fromEntries`, to which `__proto__` is a key like any other.
  const fields = Object.fromEntries(
    Object.keys(container).map((key, index) => [key, children[index]]),
  );
  if (Array.isArray(container)) return Object.assign([], fields);
  return Object.setPrototypeOf(fields, Object.getPrototypeOf(container));
}
