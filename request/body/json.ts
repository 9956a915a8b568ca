import type { Serializer } from "../config.ts";
import { fault } from "../errors/fault.ts";
import { isBlob, isObject, isRawBody, isRecord } from "../kinds.ts";

/** `data` through the serializer, or else as JSON. */
export function toJSONBody(data: unknown, serializer: Serializer | undefined): string {
  const text = serializer ? serializer.stringify(data) : toJSONText(data);
  if (text === undefined) throw fault({ state: `data is a ${typeof data} with no JSON form` });
  if (serializer) refuseLostFiles(data, serializer);
  return text;
}

/** `JSON.stringify`, but it refuses what would lose its content, such as a `File` or a `Map`. */
function toJSONText(data: unknown): string {
  try {
    return JSON.stringify(data, keepOrRefuse);
  } catch (error) {
    // The engine's own refusals. Any other error is from a `toJSON` or a getter of the app's.
    const isEngines = error instanceof TypeError && /circular|cycl|bigint/i.test(error.message);
    throw isEngines ? fault({ state: error.message }) : error;
  }
}

function keepOrRefuse(key: string, value: unknown): unknown {
  if (!isObject(value) || Array.isArray(value) || isRecord(value)) return value;
  const hasContent = Object.keys(value).length > 0 || !isObject(value.valueOf?.());
  if (hasContent && !isRawBody(value)) return value;
  return refuse(value, key);
}

/** Refuses a file, at any depth, that a serializer writes as it does an empty object. superjson does. */
function refuseLostFiles(data: unknown, serializer: Serializer): void {
  // Iterating over a Map also visits what is added to it meanwhile, and each key only once.
  const names = new Map([[data, ""]]);
  for (const [value, name] of names) {
    if (isBlob(value)) {
      if (serializer.stringify(value) === serializer.stringify({ ...value })) refuse(value, name);
    } else if (Array.isArray(value) || isRecord(value)) {
      for (const [key, inner] of Object.entries(value as object)) {
        if (isObject(inner)) names.set(inner, key);
      }
    }
  }
}

function refuse(value: object, key: string): never {
  const remedy = "send files as multipart/form-data, and convert the rest or set a serializer";
  throw fault({
    state: `JSON cannot hold the ${value.constructor.name} in "${key || "data"}"; ${remedy}`,
  });
}
