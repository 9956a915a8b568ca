/** Gives what stands in for an object, or `undefined` to keep it and look inside. */
export type Replace = (object: object) => object | undefined;

/**
 * `value` with objects replaced at any depth, in lists, records, maps and sets. It changes nothing: what
 * holds a replaced object is copied, and the rest is shared.
 */
export function replaceIn<T>(value: T, replace: Replace, passed: Set<object> = new Set()): T {
  if (typeof value !== "object" || value === null || passed.has(value)) return value;
  const replacement = replace(value);
  if (replacement) return replacement as T;

  passed.add(value);
  const before = contentsOf(value);
  const after = before.map((inner) => replaceIn(inner, replace, passed));
  if (after.every((inner, index) => Object.is(inner, before[index]))) return value;
  // It is no cycle to meet this one again elsewhere, and it must be replaced there too.
  passed.delete(value);
  return copyWith(value, after) as T;
}

function contentsOf(holder: object): unknown[] {
  if (holder instanceof Map || holder instanceof Set) return [...holder];
  // The fields of any other kind are not what is written of it.
  const isRecord = Object.prototype.toString.call(holder) === "[object Object]" &&
    typeof Reflect.get(holder, "toJSON") !== "function";
  return isRecord || Array.isArray(holder) ? Object.values(holder) : [];
}

function copyWith(holder: object, contents: unknown[]): object {
  if (holder instanceof Map) return new Map(contents as [unknown, unknown][]);
  if (holder instanceof Set) return new Set(contents);
  // By `fromEntries`, to which `__proto__` is a key like any other.
  const fields = Object.fromEntries(
    Object.keys(holder).map((key, index) => [key, contents[index]]),
  );
  if (Array.isArray(holder)) return Object.assign([], fields);
  return Object.setPrototypeOf(fields, Object.getPrototypeOf(holder));
}
