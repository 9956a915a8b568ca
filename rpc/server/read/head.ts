// Refuses a request for what its method and headers say, before any of the app's code runs.
import { MARK_HEADER } from "../../wire/files.ts";
import type { Target } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";
import { tooLarge } from "./body.ts";
import { readJSON } from "./json.ts";
import { readMultipart } from "./multipart.ts";
import { readQuery } from "./query.ts";
import type { Reader } from "./reading.ts";

// No form can send this type, and a script of another origin needs leave by CORS to send it.
// With no comma: of several types in one header, a browser goes by the last.
const JSON_TYPE = /^application\/json\s*(;[^,]*)?$/i;
const MULTIPART_TYPE = /^multipart\/form-data\s*(;|$)/i;

const TAKES_EVENTS = /text\/(event-stream|\*)|\*\/\*/i;

/** Whether a request only asks to read, so that a link can make it and a cache may keep its answer. */
export function isRead(method: string): boolean {
  return method === "GET" || method === "HEAD";
}

/** The reader for the form in which a call has come. It throws unless the endpoint takes that form. */
export function readerFor({ method, headers }: Request, target: Target): Reader {
  if (target.method === "get" && isRead(method)) return readQuery;
  checkPost(method, target.method === "get" ? ["GET", "HEAD", "POST"] : ["POST"]);
  const type = headers.get("content-type") ?? "";
  const isJSON = JSON_TYPE.test(type);
  if (!isJSON) checkUpload(type, headers, target);
  if (target.method === "stream" && !TAKES_EVENTS.test(headers.get("accept") ?? "*/*")) {
    throw givesStream();
  }
  checkLength(headers, isJSON ? target.maxJSONBytes : target.maxBytes);
  return isJSON ? readJSON : readMultipart;
}

export function checkBatchHead({ method, headers }: Request, maxBytes: number): void {
  checkPost(method, ["POST"]);
  if (!JSON_TYPE.test(headers.get("content-type") ?? "")) throw notJSON();
  checkLength(headers, maxBytes);
}

/** The refusal of a caller that cannot read a stream. */
export function givesStream(): HTTPException {
  return new HTTPException(
    406,
    "This route gives a stream: call it with stream(), or accept text/event-stream",
  );
}

function checkPost(method: string, allowed: string[]): void {
  if (method === "POST") return;
  throw new HTTPException(405, `The method must be ${allowed.join(" or ")}`, {
    allow: allowed.join(", "),
  });
}

function notJSON(advice = ""): HTTPException {
  return new HTTPException(415, `The content type must be application/json${advice}`);
}

/** A form on any site can send multipart, but it cannot set a header. */
function checkUpload(type: string, headers: Headers, { files }: Target): void {
  if (!MULTIPART_TYPE.test(type)) throw notJSON();
  if (!files) throw notJSON("; to take files, give the endpoint the option files: true");
  if (!headers.get(MARK_HEADER)) {
    throw new HTTPException(415, `A call with files must have the header ${MARK_HEADER}`);
  }
}

function checkLength(headers: Headers, maxBytes: number): void {
  if (Number(headers.get("content-length")) > maxBytes) throw tooLarge(maxBytes);
}
