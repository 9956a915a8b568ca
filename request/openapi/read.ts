import type { Serializer } from "../config.ts";
import { encodingOf } from "../body/encoding.ts";
import type { Read } from "../send/exchange.ts";
import { readText } from "../send/read_text.ts";
import { readData } from "../send/resolve.ts";
import { discard } from "../wrappers/wrapper.ts";
import type { OperationRule, Reading } from "./rules.ts";

/** Mirrors `TextType` in operation_types.ts. */
const TEXT_TYPE = /^text\/|(xml|yaml|ndjson|jsonl|urlencoded)\s*(;|$)/i;

/** An error that does not say it is JSON may be all the same, but the text `404` is no number. */
const UNLABELLED: Serializer = {
  stringify: (data) => JSON.stringify(data),
  parse: (text) => /^\s*[{[]/.test(text) ? JSON.parse(text) : text,
};

/** Reads a response as the document declares it. A failure is an `HTTPError`, as in `resolve`. */
export function readerFor(rule: NonNullable<OperationRule["read"]>): Read<unknown> {
  return (response, request, serializer) => {
    if (!response.ok) {
      return readData(
        response,
        request,
        saysJSON(response) ? serializer : serializer ?? UNLABELLED,
      );
    }
    switch (readingOf(response, request.method, rule)) {
      case "json":
        return readData(response, request, serializer);
      case "jsonOrText":
        return readAsText(response, serializer);
      case "jsonOrOther":
        return readAsOther(response, request, serializer);
      case "text":
        return readText(response);
      case "string":
        return readText(response).then((text) => saysJSON(response) ? unquoted(text) : text);
      case "blob":
        return response.blob();
      default:
        discard(response);
        return Promise.resolve(undefined);
    }
  };
}

/** A string that may have come as JSON, or as it is. */
async function readAsText(response: Response, serializer: Serializer = JSON): Promise<unknown> {
  const text = await readText(response);
  const mayBeJSON = encodingOf(typeOf(response)) === "json";
  if (!mayBeJSON) return text;
  return text ? parsedOrAsItIs(text, serializer) : undefined;
}

/** A body of which nothing is known. */
const readAsOther: Read<unknown> = async (response, request, serializer) => {
  const type = typeOf(response);
  const isJSON = encodingOf(type) === "json";
  if (!isJSON && !TEXT_TYPE.test(type!)) {
    const blob = await response.blob();
    return blob.size > 0 ? blob : undefined;
  }
  const parser = serializer ?? JSON;
  // Many servers send JSON under the type that they give anything. Under a JSON type, an object that is cut short is an error.
  const parse = (text: string): unknown => {
    const isNested = /^\s*[{[]/.test(text);
    if (saysJSON(response) && isNested) return parser.parse(text);
    const mayBeJSON = isJSON || (isNested && /^text\/(plain|html)/i.test(type!));
    return mayBeJSON ? parsedOrAsItIs(text, parser) : text;
  };
  return await readData(response, request, { stringify: parser.stringify, parse });
};

function parsedOrAsItIs(text: string, serializer: Serializer): unknown {
  try {
    return serializer.parse(text);
  } catch {
    return text;
  }
}

function typeOf({ headers }: Response): string | undefined {
  return headers.get("content-type") ?? undefined;
}

function saysJSON({ headers }: Response): boolean {
  return encodingOf(headers.get("content-type") ?? "text/plain") === "json";
}

function unquoted(text: string): string {
  try {
    return text.startsWith('"') ? JSON.parse(text) : text;
  } catch {
    return text;
  }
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
