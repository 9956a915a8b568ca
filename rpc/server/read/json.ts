import type { Serializer } from "@hulla/api-request";
import { excerpt } from "../../wire/excerpt.ts";
import { Refusal } from "../refusal.ts";
import { readBody } from "./body.ts";

/** Schemas and serializers recurse, and would overflow the stack on a deep enough value. */
export const MAX_DEPTH = 128;
const POSITION = /^(0|[1-9]\d*)$/;
const SAME_SERIALIZER = "the client and the server must have the same serializer, or none";

/** Refuses what is not UTF-8. */
export function strictDecoder(): TextDecoder {
  return new TextDecoder("utf-8", { fatal: true });
}

/** What {@linkcode readJSON} needs of the handler. */
export interface JSONReading {
  readonly maxBytes: number;
  readonly decoder: TextDecoder;
  readonly serializer: Serializer | undefined;
}

/** The first `arity` arguments of a call whose body is JSON. */
export async function readJSON(
  request: Request,
  arity: number,
  { maxBytes, decoder, serializer }: JSONReading,
): Promise<unknown[]> {
  const bytes = await readBody(request, maxBytes);
  let byPosition: unknown;
  try {
    byPosition = parse(decode(bytes, decoder), serializer);
  } catch (refusal) {
    // Only now, since a host that has decompressed a body may have left the header on it.
    const encoding = request.headers.get("content-encoding") ?? "identity";
    if (encoding === "identity") throw refusal;
    throw new Refusal(
      415,
      `The content encoding "${excerpt(encoding)}" is not supported: send the body uncompressed`,
    );
  }
  return argumentsIn(byPosition, arity);
}

function decode(bytes: Uint8Array, decoder: TextDecoder): string {
  try {
    return decoder.decode(bytes);
  } catch {
    throw new Refusal(400, "The body is not valid UTF-8");
  }
}

function parse(text: string, serializer: Serializer | undefined): unknown {
  if (isTooDeep(text)) throw new Refusal(400, `The body is nested deeper than ${MAX_DEPTH} levels`);
  return serializer ? deserialize(text, serializer) : parseJSON(text);
}

/** The arguments in a value such as `{"0":"7"}`. */
function argumentsIn(byPosition: unknown, arity: number): unknown[] {
  if (!isByPosition(byPosition)) {
    throw new Refusal(
      400,
      `The body's keys must be the arguments' positions, as in {"0":"a"}; ${SAME_SERIALIZER}`,
    );
  }
  const args: unknown[] = [];
  for (let position = 0; position < arity; position++) args.push(byPosition[position]);
  // As in a direct call, what is left out at the end is not there at all.
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  return args;
}

function parseJSON(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal(400, "The body is not valid JSON");
  }
}

function deserialize(text: string, serializer: Serializer): unknown {
  try {
    return serializer.parse(text);
  } catch {
    throw new Refusal(
      400,
      `The body is not valid JSON in the serializer's format; ${SAME_SERIALIZER}`,
    );
  }
}

function isByPosition(value: unknown): value is Record<number, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]" &&
    Object.keys(value as object).every((key) => POSITION.test(key));
}

/** Counts the brackets outside strings, so that no parser sees a body that is too deep. */
function isTooDeep(text: string): boolean {
  if (text.length <= MAX_DEPTH) return false;
  let depth = 0;
  let isInString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') isInString = !isInString;
    else if (isInString) {
      if (character === "\\") index++;
    } else if (character === "{" || character === "[") {
      depth++;
      if (depth > MAX_DEPTH) return true;
    } else if (character === "}" || character === "]") depth--;
  }
  return false;
}
