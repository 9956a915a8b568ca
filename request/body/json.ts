import type { Serializer } from "../config.ts";
import { fault } from "../errors/fault.ts";
import { isBlob, isFormData, isNodeStream, isObject, isRecord } from "../kinds.ts";

/** A value, and where it is in `data`. */
interface Place {
  readonly value: unknown;
  readonly key: string;
  /** The object that has it under `key`. */
  readonly holder?: Record<string, unknown>;
  readonly outer?: Place | undefined;
}

/** `data` through the serializer, or else as JSON. */
export function toJSONBody(data: unknown, serializer: Serializer | undefined): string {
  const text = serializer ? serializer.stringify(data) : toJSONText(data);
  if (text === undefined) throw fault({ state: `data is a ${typeof data} with no JSON form` });
  if (serializer) refuseLostFiles(data, serializer);
  return text;
}

/** `JSON.stringify`, but it refuses what would lose its content, such as a `File` or a `Map`. */
function toJSONText(data: unknown): string {
  const trail: Place[] = [];
  return JSON.stringify(data, function (key, value): unknown {
    if (typeof value === "bigint") refuse("bigint", key);
    if (!isObject(value)) return value;
    while (trail.length > 0 && trail.at(-1)!.value !== this) trail.pop();
    if (trail.some((place) => place.value === value)) refuse("circular reference", key);
    trail.push({ value, key, holder: this });
    // An error goes as JSON writes it, whatever it holds, so that reporting a failure never fails.
    if (losesContent(value) && !trail.some(({ holder, key }) => isError(holder![key]))) {
      refuse(value.constructor.name, key);
    }
    return value;
  });
}

function losesContent(value: object): boolean {
  if (isBlob(value) || isFormData(value) || isNodeStream(value)) return true;
  if (isRecord(value) || "length" in value) return false;
  const isBoxed = !isObject(value.valueOf?.());
  return !isBoxed && Object.keys(value).length === 0;
}

function isError(value: unknown): boolean {
  return value instanceof Error || /Error|Exception/.test(Object.prototype.toString.call(value));
}

/** Refuses a file, at any depth, that a serializer writes as it does an empty object. superjson does. */
function refuseLostFiles(data: unknown, serializer: Serializer): void {
  // Iterating over a Map also visits what is added to it meanwhile, and each key only once.
  const places = new Map<unknown, Place>([[data, { value: data, key: "" }]]);
  for (const [value, outer] of places) {
    if (isBlob(value)) {
      if (isEmptied(outer, serializer)) refuse(value.constructor.name, outer.key);
    } else if (Array.isArray(value) || isRecord(value)) {
      for (const [key, inner] of Object.entries(value as object)) {
        if (isObject(inner) && !places.has(inner)) places.set(inner, { value: inner, key, outer });
      }
    }
  }
}

/** Asks the serializer about that one place. It may write the file in its own way, or leave it out. */
function isEmptied(place: Place, serializer: Serializer): boolean {
  const written = (value: unknown): string => {
    for (let { key, outer } = place; outer; { key, outer } = outer) {
      value = Array.isArray(outer.value) ? [value] : { [key]: value };
    }
    return serializer.stringify(value);
  };
  try {
    const text = written(place.value);
    return text === written({ ...place.value as object }) && text !== written(0);
  } catch {
    return false;
  }
}

function refuse(what: string, key: string): never {
  const remedy = "send files as multipart/form-data, and convert the rest or set a serializer";
  throw fault({ state: `JSON cannot hold the ${what} in "${key || "data"}"; ${remedy}` });
}
