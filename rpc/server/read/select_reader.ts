// Validates a request's method and headers, before any user code runs.
import { NONCE_HEADER } from "../../wire/files.ts";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";
import { tooLargeError } from "./body.ts";
import { readJSON } from "./json.ts";
import { readMultipart } from "./multipart.ts";
import { readQuery } from "./query.ts";
import type { ArgumentReader } from "./reader.ts";

// CSRF defence: an HTML form cannot send this content type, and it forces a CORS preflight. A comma
// is rejected because a browser judges a header with several types by the last one.
const JSON_TYPE = /^application\/json\s*(;[^,]*)?$/i;
/** Matches the content type of a multipart form. */
export const MULTIPART_TYPE = /^multipart\/form-data\s*(;|$)/i;

const ACCEPTS_SSE = /text\/(event-stream|\*)|\*\/\*/i;

/** Whether a method is safe: a link can trigger it, and a cache may store its response. */
export function isGetOrHead(method: string): boolean {
  return method === "GET" || method === "HEAD";
}

/** Returns the reader for the request's format. It throws if the endpoint does not accept that. */
export function selectReader({ method, headers }: Request, target: Target): ArgumentReader {
  if (target.method === "get" && isGetOrHead(method)) return readQuery;
  assertPost(method, target.method === "get" ? ["GET", "HEAD", "POST"] : ["POST"]);
  const type = headers.get("content-type") ?? "";
  const isJSON = JSON_TYPE.test(type);
  if (!isJSON) assertUpload(type, headers, target);
  if (target.method === "stream" && !ACCEPTS_SSE.test(headers.get("accept") ?? "*/*")) {
    throw streamNotAcceptedError();
  }
  assertContentLength(headers, isJSON ? target.maxJSONBytes : target.maxBytes);
  return isJSON ? readJSON : readMultipart;
}

export function assertBatchRequest({ method, headers }: Request, maxBytes: number): void {
  assertPost(method, ["POST"]);
  if (!JSON_TYPE.test(headers.get("content-type") ?? "")) throw notJSONError();
  assertContentLength(headers, maxBytes);
}

/** Creates the 406 for a client that calls a stream endpoint but cannot read SSE. */
export function streamNotAcceptedError(): HTTPException {
  return new HTTPException(
    406,
    "This route gives a stream: call it with stream(), or accept text/event-stream",
  );
}

function assertPost(method: string, allowed: string[]): void {
  if (method === "POST") return;
  throw new HTTPException(405, `The method must be ${allowed.join(" or ")}`, {
    allow: allowed.join(", "),
  });
}

function notJSONError(hint = ""): HTTPException {
  return new HTTPException(415, `The content type must be application/json${hint}`);
}

/** CSRF defence: a form on any site can send multipart, but it cannot set a custom header. */
function assertUpload(type: string, headers: Headers, { files }: Target): void {
  if (!MULTIPART_TYPE.test(type)) throw notJSONError();
  if (!files) throw notJSONError("; to take files, give the endpoint the option files: true");
  if (!headers.get(NONCE_HEADER)) {
    throw new HTTPException(415, `A call with files must have the header ${NONCE_HEADER}`);
  }
}

function assertContentLength(headers: Headers, maxBytes: number): void {
  if (Number(headers.get("content-length")) > maxBytes) throw tooLargeError(maxBytes);
}
