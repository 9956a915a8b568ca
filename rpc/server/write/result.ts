import type { Serializer } from "@hulla/api-request";
import { getTypeTag, isResponse, isResult } from "../../wire/type_guards.ts";
import { isFile } from "../../wire/files.ts";
import { serializeEnvelope } from "./serialize.ts";

/** Serializes an endpoint's return value. It throws if the value's content would be lost. */
export function serializeResult(returned: unknown, serializer: Serializer = JSON): string {
  if (!isResult(returned)) {
    assertSerializable(returned, serializer);
    return serializeEnvelope({ v: 1, value: returned }, serializer);
  }
  assertSerializable(returned.ok ? returned.value : returned.error, serializer);
  return serializeEnvelope({ v: 1, result: { ...returned } }, serializer);
}

/** Throws for an object that would be serialized as `{}`, though it has content. */
export function assertSerializable(value: unknown, serializer: Serializer): void {
  if (typeof value !== "object" || value === null || "length" in value) return;
  // The common case: a plain object is serializable.
  if (value.constructor === Object && !(Symbol.asyncIterator in value)) return;
  // Trust `toJSON`, even if it returns `{}`.
  if (typeof Reflect.get(value, "toJSON") === "function") return;
  const remedy = getRemedy(value);
  if (!remedy) return;
  // A custom serializer may support this type, so check whether it writes more than `{}`. A Node
  // stream always does, but only its internal state.
  if (!isNodeStream(value) && serializer.stringify([value]) !== serializer.stringify([{}])) return;
  const kind = getTypeTag(value) === "Object" ? value.constructor?.name : getTypeTag(value);
  throw new TypeError(`Cannot send this ${kind} as a result: it would arrive as {}; ${remedy}`);
}

/** Returns advice for an object whose content is not in its own fields, or else `undefined`. */
function getRemedy(value: object): string | undefined {
  if (isResponse(value)) {
    return "return its data, and set headers on the second argument of `context`";
  }
  if (isFile(value)) return "return it by itself, from an endpoint with the option files: true";
  if (Symbol.asyncIterator in value || "getReader" in value || Symbol.iterator in value) {
    return "use a.endpoint.stream, or return its items in an array";
  }
  return getTypeTag(value) === "Object" && !hasGetters(value)
    ? undefined
    : "return plain data, or set a serializer on both sides";
}

function isNodeStream({ pipe, on }: { pipe?: unknown; on?: unknown }): boolean {
  return typeof pipe === "function" && typeof on === "function";
}

/** Whether the object's class or a superclass has getters, which JSON does not serialize. */
function hasGetters(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return false;
  return Object.values(Object.getOwnPropertyDescriptors(prototype)).some(({ get }) => get) ||
    hasGetters(prototype);
}
