import type { Target } from "../common/target.ts";
import { parseArguments, toArgumentList } from "./arguments.ts";
import { readBody, toParseError } from "./body.ts";
import { decodeUTF8, type ReadOptions } from "./reader.ts";

/** Reads a call's arguments from a JSON body. */
export async function readJSON(
  request: Request,
  { arity, maxJSONBytes }: Target,
  { decoder, serializer }: ReadOptions,
): Promise<unknown[]> {
  const bytes = await readBody(request, maxJSONBytes);
  try {
    return toArgumentList(parseArguments(decodeUTF8(bytes, decoder), serializer), arity);
  } catch (error) {
    throw toParseError(error, request);
  }
}
