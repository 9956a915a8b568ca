import type { Serializer } from "../config.ts";
import { createDetachedError } from "../errors/request_error.ts";
import { isBlob, isFormData, isNodeStream, isObject, isRecord, isStream } from "../type_guards.ts";

/** An object that is being serialized, with its parent and its key in that parent. */
interface Ancestor {
  readonly value: unknown;
  readonly key: string;
  readonly parent: Record<string, unknown>;
}

/** Serializes `data` with the custom serializer, or else as JSON. */
export function toJSONBody(data: unknown, serializer: Serializer | undefined): string {
  const text = serializer ? serializer.stringify(data) : stringifyStrictly(data);
  if (text === undefined) {
    throw createDetachedError({ state: `data is a ${typeof data} with no JSON form` });
  }
  if (serializer) assertNoLostFiles(data, text);
  return text;
}

/**
 * Like `JSON.stringify`, but throws for a value that would become `{}`, such as a `File` or a
 * `Map`.
 */
function stringifyStrictly(data: unknown): string {
  const ancestors: Ancestor[] = [];
  return JSON.stringify(data, function (key, value): unknown {
    if (typeof value === "bigint") throwUnserializable("bigint", key);
    if (!isObject(value)) return value;
    while (ancestors.length > 0 && ancestors.at(-1)!.value !== this) ancestors.pop();
    if (ancestors.some((ancestor) => ancestor.value === value)) {
      throwUnserializable("circular reference", key);
    }
    ancestors.push({ value, key, parent: this });
    // Skip the check anywhere inside an Error, so that sending an error report never throws.
    if (isLostInJSON(value) && !ancestors.some(({ parent, key }) => isError(parent[key]))) {
      throwUnserializable(value.constructor.name, key);
    }
    return value;
  });
}

function isLostInJSON(value: object): boolean {
  if (isBlob(value) || isFormData(value) || (isNodeStream(value) && isStream(value))) return true;
  if (isRecord(value) || "length" in value) return false;
  const isBoxed = !isObject(value.valueOf?.());
  return !isBoxed && Object.keys(value).length === 0;
}

function isError(value: unknown): boolean {
  return value instanceof Error || /Error|Exception/.test(Object.prototype.toString.call(value));
}

/**
 * Throws if a custom serializer turned a file, at any depth, into `{}`, as superjson does. It
 * searches the output, because a serializer may also omit a file or encode it in its own way.
 */
function assertNoLostFiles(data: unknown, text: string): void {
  // A Set's iterator also visits items added during the loop, so this walks each object once.
  const containers = new Set([data]);
  for (const parent of containers) {
    if (!Array.isArray(parent) && !isRecord(parent)) continue;
    for (const [key, value] of Object.entries(parent as object)) {
      if (isObject(value)) containers.add(value);
      if (!isBlob(value)) continue;
      const prefixes = Array.isArray(parent) ? ["[", ","] : [`${JSON.stringify(key)}:`];
      const emptied = JSON.stringify({ ...value });
      if (prefixes.some((prefix) => text.includes(prefix + emptied))) {
        throwUnserializable(value.constructor.name, key);
      }
    }
  }
}

function throwUnserializable(typeName: string, key: string): never {
  const remedy = "send files as multipart/form-data, and convert the rest or set a serializer";
  throw createDetachedError({
    state: `JSON cannot hold the ${typeName} in "${key || "data"}"; ${remedy}`,
  });
}
