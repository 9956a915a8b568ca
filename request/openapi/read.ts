import type { Serializer } from "../config.ts";
import { encodingOf } from "../body/encoding.ts";
import { OTHER_TEXT_TYPE, TEXT_TYPE } from "../media_types.ts";
import type { Read } from "../send/exchange.ts";
import { readText } from "../send/read_text.ts";
import { readData } from "../send/resolve.ts";
import { discard } from "../wrappers/wrapper.ts";
import type { OperationRule, Reading } from "./rules.ts";

/** Many servers send JSON under one of these. */
const CARELESS_TYPE = /^text\/(plain|html)|javascript/i;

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
        return readAsOther(response, serializer);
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

/** A string that was declared as JSON, and may have come as it is. */
async function readAsText(response: Response, serializer: Serializer = JSON): Promise<unknown> {
  const text = await readText(response);
  if (encodingOf(typeOf(response)) !== "json") return unquoted(text);
  return text ? parsedOrAsItIs(text, serializer) : undefined;
}

/** A body of which nothing is known. */
async function readAsOther(response: Response, serializer: Serializer = JSON): Promise<unknown> {
  const type = typeOf(response);
  if (type === undefined) {
    const blob = await response.blob();
    const text = await new Response(blob).text();
    if (text.includes("\ufffd")) return blob;
    return text ? parsedOrAsItIs(text, serializer) : undefined;
  }
  const isJSON = encodingOf(type) === "json";
  if (!isJSON && !TEXT_TYPE.test(type) && !CARELESS_TYPE.test(type)) {
    const blob = await response.blob();
    return blob.size > 0 ? blob : undefined;
  }
  const text = await readText(response);
  if (!text) return undefined;
  const mayBeJSON = isJSON || (CARELESS_TYPE.test(type) && /^\s*[{[]/.test(text));
  return mayBeJSON ? parsedOrAsItIs(text, serializer) : text;
}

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

/** Whether the content type says JSON or text. With none, a `Blob` is the result that loses nothing. */
function isTextual(response: Response): boolean {
  const type = typeOf(response) ?? "";
  return saysJSON(response) || TEXT_TYPE.test(type) || OTHER_TEXT_TYPE.test(type);
}

function unquoted(text: string): string {
  try {
    return text.startsWith('"') ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

function readingOf(
  response: Response,
  method: string,
  rule: NonNullable<OperationRule["read"]>,
): Reading {
  const { status } = response;
  if (status === 204 || status === 205 || method === "HEAD") return "none";
  const declared = typeof rule === "string" ? rule : rule[status] ?? rule["2XX"] ?? "byType";
  if (declared === "stringOrBlob") return isTextual(response) ? "string" : "blob";
  if (declared === "jsonOrTextOrBlob") return isTextual(response) ? "jsonOrText" : "blob";
  if (declared !== "byType") return declared;
  const type = typeOf(response);
  if (encodingOf(type) === "json") return "json";
  return TEXT_TYPE.test(type!) ? "text" : "blob";
}
