import type { Target } from "../common/target.ts";
import { listed, parseArguments } from "./arguments.ts";
import { blamingEncoding, readBody } from "./body.ts";
import { decode, type Reading } from "./reading.ts";

/** The arguments of a call whose body is JSON. */
export async function readJSON(
  request: Request,
  { arity, maxJSONBytes }: Target,
  { decoder, serializer }: Reading,
): Promise<unknown[]> {
  const bytes = await readBody(request, maxJSONBytes);
  try {
    return listed(parseArguments(decode(bytes, decoder), serializer), arity);
  } catch (error) {
    throw blamingEncoding(error, request);
  }
}
