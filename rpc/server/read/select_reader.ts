// Refuses a request for what its method and headers say, before any of the app's code runs.
import { NONCE_HEADER } from "../../wire/files.ts";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";
import { tooLargeError } from "./body.ts";
import { readJSON } from "./json.ts";
import { readMultipart } from "./multipart.ts";
import { readQuery } from "./query.ts";
import type { ArgumentReader } from "./reader.ts";

// No form can send this type, and a script of another origin needs leave by CORS to send it.
// With no comma: of several types in one header, a browser goes by the last.
const JSON_TYPE = /^application\/json\s*(;[^,]*)?$/i;
const MULTIPART_TYPE = /^multipart\/form-data\s*(;|$)/i;

const ACCEPTS_SSE = /text\/(event-stream|\*)|\*\/\*/i;

/** Whether a request only asks to read, so that a link can make it and a cache may keep its answer. */
export function isGetOrHead(method: string): boolean {
  return method === "GET" || method === "HEAD";
}

/** The reader for the form in which a call has come. It throws unless the endpoint takes that form. */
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

/** The refusal of a caller that cannot read a stream. */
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

/** A form on any site can send multipart, but it cannot set a header. */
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
