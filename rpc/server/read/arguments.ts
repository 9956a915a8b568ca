// Parses a call's serialized arguments, whether from a JSON body, a query, a part or a batch.
import type { Serializer } from "@hulla/api-request";
import { getTypeTag } from "../../wire/type_guards.ts";
import { HTTPException } from "../common/http_exception.ts";

/** Schemas and serializers are recursive, so unlimited nesting could overflow the stack. */
export const MAX_DEPTH = 128;
const POSITION = /^(0|[1-9]\d*)$/;
const SAME_SERIALIZER = "the client and the server must have the same serializer, or none";

/** Arguments keyed by position, such as `{"0":"7"}`. */
export type PositionalArgs = Record<number, unknown>;

/** Parses the arguments, or throws a 400. `label` names the source of `text` in its message. */
export function parseArguments(
  text: string,
  serializer: Serializer | undefined,
  label = "The body",
): PositionalArgs {
  const value = serializer ? deserialize(text, serializer, label) : parseJSON(text, label);
  if (isPositionalArgs(value)) return value;
  throw new HTTPException(
    400,
    `${label}'s keys must be the arguments' positions, as in {"0":"a"}; ${SAME_SERIALIZER}`,
  );
}

/** Returns the first `arity` arguments as an array. */
export function toArgumentList(positional: PositionalArgs, arity: number): unknown[] {
  const args: unknown[] = [];
  for (let position = 0; position < arity; position++) args.push(positional[position]);
  // Drop trailing `undefined`s, so that omitted arguments are absent, as in a direct call.
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  return args;
}

export function parseJSON(text: string, label = "The body"): unknown {
  assertDepth(text, label);
  try {
    return JSON.parse(text);
  } catch {
    throw new HTTPException(400, `${label} is not valid JSON`);
  }
}

function deserialize(text: string, serializer: Serializer, label: string): unknown {
  assertDepth(text, label);
  try {
    return serializer.parse(text);
  } catch {
    throw new HTTPException(
      400,
      `${label} is not valid JSON in the serializer's format; ${SAME_SERIALIZER}`,
    );
  }
}

function isPositionalArgs(value: unknown): value is PositionalArgs {
  return getTypeTag(value) === "Object" &&
    Object.keys(value as object).every((key) => POSITION.test(key));
}

/** Checks the depth before any parser runs, by counting the brackets outside strings. */
function assertDepth(text: string, label: string): void {
  if (text.length <= MAX_DEPTH) return;
  let depth = 0;
  let isInString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') isInString = !isInString;
    else if (isInString) {
      if (character === "\\") index++;
    } else if (character === "{" || character === "[") {
      depth++;
      if (depth > MAX_DEPTH) {
        throw new HTTPException(400, `${label} is nested deeper than ${MAX_DEPTH} levels`);
      }
    } else if (character === "}" || character === "]") depth--;
  }
}
