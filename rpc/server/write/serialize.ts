import type { Serializer } from "@hulla/api-request";
import { isError } from "../../wire/type_guards.ts";
import type { Envelope } from "../../wire/envelope.ts";

/** Serializes an envelope. It throws if that contains an `Error`, whose details must not leak. */
export function serializeEnvelope(envelope: Envelope, serializer: Serializer = JSON): string {
  assertNoError(envelope);
  return serializer.stringify(envelope);
}

/** Throws if a value contains an `Error` at any depth. */
export function assertNoError(value: unknown): void {
  const cause = findError(value, new Set());
  if (!cause) return;
  throw new TypeError(
    "Cannot send an Error inside a result: return fail(status, message), or plain data",
    { cause },
  );
}

function findError(value: unknown, seen: Set<unknown>): Error | undefined {
  if (typeof value !== "object" || value === null || seen.has(value)) return undefined;
  if (isError(value)) {
    return value;
  }
  seen.add(value);
  for (const child of getSerializedChildren(value)) {
    const error = findError(child, seen);
    if (error) return error;
  }
  return undefined;
}

/** Returns the values inside an object that a serializer would visit. */
function getSerializedChildren(object: object): Iterable<unknown> {
  if (Array.isArray(object) || object instanceof Map || object instanceof Set) return object;
  if (object instanceof Date || ArrayBuffer.isView(object)) return [];
  return "toJSON" in object && typeof object.toJSON === "function"
    ? [object.toJSON()]
    : Object.values(object);
}
