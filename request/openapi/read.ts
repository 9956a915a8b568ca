import { encodingOf } from "../body/encoding.ts";
import type { Read } from "../send/exchange.ts";
import { readText } from "../send/read_text.ts";
import { readData } from "../send/resolve.ts";
import { discard } from "../wrappers/wrapper.ts";
import type { OperationRule, Reading } from "./rules.ts";

/** Mirrors `TextType` in operation_types.ts. */
const TEXT_TYPE = /^text\/|(xml|yaml|ndjson|jsonl|urlencoded)\s*(;|$)/i;

/** Reads a response as the document declares it. A failure is an `HTTPError`, as in `resolve`. */
export function readerFor(rule: NonNullable<OperationRule["read"]>): Read<unknown> {
  return (response, request, serializer) => {
    switch (response.ok ? readingOf(response, request.method, rule) : "json") {
      case "json":
        return readData(response, request, serializer);
      case "text":
        return readText(response);
      case "blob":
        return response.blob();
      default:
        discard(response);
        return Promise.resolve(undefined);
    }
  };
}

function readingOf(
  { status, headers }: Response,
  method: string,
  rule: NonNullable<OperationRule["read"]>,
): Reading {
  if (status === 204 || status === 205 || method === "HEAD") return "none";
  const declared = typeof rule === "string" ? rule : rule[status] ?? rule["2XX"] ?? "byType";
  if (declared !== "byType") return declared;
  const type = headers.get("content-type") ?? undefined;
  if (encodingOf(type) === "json") return "json";
  return TEXT_TYPE.test(type!) ? "text" : "blob";
}
