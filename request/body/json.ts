import { fault } from "../explain.ts";
import { isObject, isRawBody, isRecord } from "../kinds.ts";

/** `JSON.stringify`, but it refuses what would lose its content, such as a `File` or a `Map`. */
export function toJSONText(data: unknown): string {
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
  const remedy = "send files as multipart/form-data, and convert the rest or set a serializer";
  throw fault({
    state: `JSON cannot hold the ${value.constructor.name} in "${key || "data"}"; ${remedy}`,
  });
}
