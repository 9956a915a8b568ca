import type { Serializer } from "../config.ts";
import { fault } from "../errors/fault.ts";
import { isBlob, isFormData, isNodeStream, isObject, isRecord, isStream } from "../kinds.ts";

/** An object that is being serialized, with its parent and its key in that parent. */
interface Place {
  readonly value: unknown;
  readonly key: string;
  readonly holder: Record<string, unknown>;
}

/** Serializes `data` with the custom serializer, or else as JSON. */
export function toJSONBody(data: unknown, serializer: Serializer | undefined): string {
  const text = serializer ? serializer.stringify(data) : toJSONText(data);
  if (text === undefined) throw fault({ state: `data is a ${typeof data} with no JSON form` });
  if (serializer) refuseLostFiles(data, text);
  return text;
}

/**
 * Like `JSON.stringify`, but throws for a value that would become `{}`, such as a `File` or a
 * `Map`.
 */
function toJSONText(data: unknown): string {
  const trail: Place[] = [];
  return JSON.stringify(data, function (key, value): unknown {
    if (typeof value === "bigint") refuse("bigint", key);
    if (!isObject(value)) return value;
    while (trail.length > 0 && trail.at(-1)!.value !== this) trail.pop();
    if (trail.some((place) => place.value === value)) refuse("circular reference", key);
    trail.push({ value, key, holder: this });
    // Skip the check anywhere inside an Error, so that sending an error report never throws.
    if (losesContent(value) && !trail.some(({ holder, key }) => isError(holder[key]))) {
      refuse(value.constructor.name, key);
    }
    return value;
  });
}

function losesContent(value: object): boolean {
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
function refuseLostFiles(data: unknown, text: string): void {
  // A Set's iterator also visits items added during the loop, so this walks each object once.
  const holders = new Set([data]);
  for (const holder of holders) {
    if (!Array.isArray(holder) && !isRecord(holder)) continue;
    for (const [key, value] of Object.entries(holder as object)) {
      if (isObject(value)) holders.add(value);
      if (!isBlob(value)) continue;
      const before = Array.isArray(holder) ? ["[", ","] : [`${JSON.stringify(key)}:`];
      const emptied = JSON.stringify({ ...value });
      if (before.some((each) => text.includes(each + emptied))) refuse(value.constructor.name, key);
    }
  }
}

function refuse(what: string, key: string): never {
  const remedy = "send files as multipart/form-data, and convert the rest or set a serializer";
  throw fault({ state: `JSON cannot hold the ${what} in "${key || "data"}"; ${remedy}` });
}
