import { ARGS_KEY } from "../../wire/query.ts";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";
import { parseArguments, toArgumentList } from "./arguments.ts";
import { assertTextSize } from "./body.ts";
import type { ReadOptions } from "./reader.ts";

/** Reads a call's arguments from the query of a GET or HEAD request. */
export function readQuery(
  { url }: Request,
  { arity, maxJSONBytes }: Target,
  { serializer }: ReadOptions,
): unknown[] {
  const query = /^[^?#]*\?([^#]*)/.exec(url)?.[1];
  if (!query) return [];
  // Other parameters are ignored, since a base URL or a CDN may add them. But without `args` they
  // were probably meant as arguments, so that is an error.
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

/** `URLSearchParams` is not used, because it silently replaces invalid UTF-8. */
function decodeQueryValue(value: string): string {
  try {
    return decodeURIComponent(value.replaceAll("+", " "));
  } catch {
    throw new HTTPException(400, "The query is not valid percent-encoded UTF-8");
  }
}
