import type { Serializer } from "@hulla/api-request";
import type { Answer } from "../wire.ts";

interface AnyResult {
  readonly ok: boolean;
  readonly pair: unknown;
}

/** The answer for what an endpoint returned. */
export function answerOf(returned: unknown): Answer {
  // By shape, as `safe` does it, to know the Results of any copy of @hulla/control.
  const result = returned as AnyResult | undefined;
  const isResult = typeof result?.ok === "boolean" && typeof result.pair === "function";
  return isResult ? { v: 1, result: { ...result } } : { v: 1, value: returned };
}

/** An answer as text. It throws if that holds an `Error`, whose details are for the server alone. */
export function serialize(answer: Answer, serializer: Serializer = JSON): string {
  const cause = findError(answer, new Set());
  if (!cause) return serializer.stringify(answer);
  throw new TypeError(
    "Cannot send an Error inside a result: throw a CallError, or return plain data",
    { cause },
  );
}

function findError(value: unknown, seen: Set<unknown>): Error | undefined {
  if (typeof value !== "object" || value === null || seen.has(value)) return undefined;
  if (value instanceof Error || Object.prototype.toString.call(value) === "[object Error]") {
    return value as Error;
  }
  seen.add(value);
  for (const inner of contentsOf(value)) {
    const error = findError(inner, seen);
    if (error) return error;
  }
  return undefined;
}

/** What a serializer would go on to write of an object. */
function contentsOf(object: object): Iterable<unknown> {
  if (Array.isArray(object) || object instanceof Map || object instanceof Set) return object;
  if (object instanceof Date || ArrayBuffer.isView(object)) return [];
  return "toJSON" in object && typeof object.toJSON === "function"
    ? [object.toJSON()]
    : Object.values(object);
}
