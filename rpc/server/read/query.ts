import { ARGS_KEY } from "../../wire/query.ts";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";
import { parseArguments, toArgumentList } from "./arguments.ts";
import { assertTextSize } from "./body.ts";
import type { ReadOptions } from "./reader.ts";

/** The arguments of a GET or a HEAD. */
export function readQuery(
  { url }: Request,
  { arity, maxJSONBytes }: Target,
  { serializer }: ReadOptions,
): unknown[] {
  const query = /^[^?#]*\?([^#]*)/.exec(url)?.[1];
  if (!query) return [];
  // Other keys beside it may be a base URL's or a CDN's. Without it, they may be meant as arguments.
  const [pair, duplicate] = query.split("&").filter((entry) => entry.startsWith(`${ARGS_KEY}=`));
  if (pair === undefined || duplicate) {
    throw new HTTPException(
      400,
      `The query must have one "${ARGS_KEY}" that holds the arguments by position, as in ?${ARGS_KEY}={"0":"a"}`,
    );
  }

  const text = decodeQueryValue(pair.slice(`${ARGS_KEY}=`.length));
  assertTextSize(text, maxJSONBytes, `The query's "${ARGS_KEY}"`);
  return toArgumentList(parseArguments(text, serializer, "The query"), arity);
}

/** Not by `URLSearchParams`, which would silently replace what is not UTF-8. */
function decodeQueryValue(value: string): string {
  try {
    return decodeURIComponent(value.replaceAll("+", " "));
  } catch {
    throw new HTTPException(400, "The query is not valid percent-encoded UTF-8");
  }
}
