import { ARGS_KEY } from "../../wire/query.ts";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";
import { listed, parseArguments } from "./arguments.ts";
import { checkSize } from "./body.ts";
import type { Reading } from "./reading.ts";

/** The arguments of a GET or a HEAD. */
export function readQuery(
  { url }: Request,
  { arity, maxJSONBytes }: Target,
  { serializer }: Reading,
): unknown[] {
  const query = /^[^?#]*\?([^#]*)/.exec(url)?.[1];
  if (!query) return [];
  // Other keys beside it may be a base URL's or a CDN's. Without it, they may be meant as arguments.
  const [pair, another] = query.split("&").filter((each) => each.startsWith(`${ARGS_KEY}=`));
  if (pair === undefined || another) {
    throw new HTTPException(
      400,
      `The query must have one "${ARGS_KEY}" that holds the arguments by position, as in ?${ARGS_KEY}={"0":"a"}`,
    );
  }

  const text = decoded(pair.slice(`${ARGS_KEY}=`.length));
  checkSize(text, maxJSONBytes, `The query's "${ARGS_KEY}"`);
  return listed(parseArguments(text, serializer, "The query"), arity);
}

/** Not by `URLSearchParams`, which would silently replace what is not UTF-8. */
function decoded(value: string): string {
  try {
    return decodeURIComponent(value.replaceAll("+", " "));
  } catch {
    throw new HTTPException(400, "The query is not valid percent-encoded UTF-8");
  }
}
