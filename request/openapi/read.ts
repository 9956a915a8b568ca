import type { Serializer } from "../config.ts";
import { getEncoding } from "../body/encoding.ts";
import { OTHER_TEXT_TYPE, TEXT_TYPE } from "../media_types.ts";
import type { ResponseReader } from "../send/execute_request.ts";
import { readText } from "../send/read_text.ts";
import { readData } from "../send/resolve.ts";
import { discardBody } from "../wrappers/wrapper.ts";
import type { OperationRule, Reading } from "./rules.ts";

/** Content types that servers often put on JSON by mistake. */
const MISLABELLED_JSON_TYPE = /^text\/(plain|html)|javascript/i;

/**
 * Parses an error body whose content type is not JSON. Only objects and arrays are parsed, so that
 * the text `404` does not become a number.
 */
const LENIENT_JSON: Serializer = {
  stringify: (data) => JSON.stringify(data),
  parse: (text) => /^\s*[{[]/.test(text) ? JSON.parse(text) : text,
};

/**
 * Creates a reader that parses a response as the document declares. Like `resolve`, it throws an
 * `HTTPError` for a non-2xx status.
 */
export function createReader(rule: NonNullable<OperationRule["read"]>): ResponseReader<unknown> {
  return (response, request, serializer) => {
    if (!response.ok) {
      return readData(
        response,
        request,
        hasJSONContentType(response) ? serializer : serializer ?? LENIENT_JSON,
      );
    }
    switch (getReadMode(response, request.method, rule)) {
      case "json":
        return readData(response, request, serializer);
      case "jsonOrText":
        return readJSONOrText(response, serializer);
      case "jsonOrOther":
        return readUnknownBody(response, serializer);
      case "text":
        return readText(response);
      case "string":
        return readText(response).then((text) =>
          hasJSONContentType(response) ? unquote(text) : text
        );
      case "blob":
        return response.blob();
      default:
        discardBody(response);
        return Promise.resolve(undefined);
    }
  };
}

/** Reads a body that is declared as a JSON string, but that the server may have sent unquoted. */
async function readJSONOrText(response: Response, serializer: Serializer = JSON): Promise<unknown> {
  const text = await readText(response);
  if (getEncoding(getContentType(response)) !== "json") return unquote(text);
  return text ? parseOrKeepText(text, serializer) : undefined;
}

/**
 * Reads a body with no declared schema: as JSON, text or a `Blob`, depending on its content type
 * and content.
 */
async function readUnknownBody(
  response: Response,
  serializer: Serializer = JSON,
): Promise<unknown> {
  const type = getContentType(response);
  if (type === undefined) {
    const blob = await response.blob();
    const text = await new Response(blob).text();
    if (text.includes("\ufffd")) return blob;
    return text ? parseOrKeepText(text, serializer) : undefined;
  }
  const isJSON = getEncoding(type) === "json";
  if (!isJSON && !TEXT_TYPE.test(type) && !MISLABELLED_JSON_TYPE.test(type)) {
    const blob = await response.blob();
    return blob.size > 0 ? blob : undefined;
  }
  const text = await readText(response);
  if (!text) return undefined;
  const canBeJSON = isJSON || (MISLABELLED_JSON_TYPE.test(type) && /^\s*[{[]/.test(text));
  return canBeJSON ? parseOrKeepText(text, serializer) : text;
}

function parseOrKeepText(text: string, serializer: Serializer): unknown {
  try {
    return serializer.parse(text);
  } catch {
    return text;
  }
}

function getContentType({ headers }: Response): string | undefined {
  return headers.get("content-type") ?? undefined;
}

function hasJSONContentType({ headers }: Response): boolean {
  return getEncoding(headers.get("content-type") ?? "text/plain") === "json";
}

/**
 * Whether the content type is JSON or text. Without one it returns `false`, because a `Blob` loses
 * no data.
 */
function isTextual(response: Response): boolean {
  const type = getContentType(response) ?? "";
  return hasJSONContentType(response) || TEXT_TYPE.test(type) || OTHER_TEXT_TYPE.test(type);
}

function unquote(text: string): string {
  try {
    return text.startsWith('"') ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

function getReadMode(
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
  const type = getContentType(response);
  if (getEncoding(type) === "json") return "json";
  return TEXT_TYPE.test(type!) ? "text" : "blob";
}
