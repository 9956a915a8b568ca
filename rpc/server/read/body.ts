import { truncate } from "../../wire/truncate.ts";
import { HTTPException } from "../common/http_exception.ts";

/**
 * Matches the error of a stream whose source was already consumed. Only its message identifies it.
 */
const ALREADY_READ = /already (been )?read/;

/**
 * Reads a body up to `maxBytes`. It counts the bytes, since `Content-Length` may be absent or
 * false.
 */
export async function readBody(request: Request, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = getUnreadBody(request)?.getReader();
  while (reader) {
    let step: ReadableStreamReadResult<Uint8Array>;
    try {
      step = await reader.read();
    } catch (error) {
      throw toReadError(error);
    }
    if (step.done) break;
    size += step.value.byteLength;
    if (size > maxBytes) {
      reader.releaseLock();
      throw tooLargeError(maxBytes);
    }
    chunks.push(step.value);
  }
  if (size === 0) assertEmptyAsDeclared(request);
  return concatBytes(chunks);
}

/** Returns the request's body, if any. It throws if other code has read or locked it. */
export function getUnreadBody(request: Request): ReadableStream<Uint8Array> | null {
  const { body } = request;
  if (request.bodyUsed || body?.locked) throw alreadyReadError();
  return body;
}

/** Call it after reading no bytes. If `Content-Length` promised some, other code consumed them. */
export function assertEmptyAsDeclared({ headers }: Request): void {
  if (Number(headers.get("content-length")) > 0) throw alreadyReadError();
}

/** Converts an error from a body's stream into the error to throw. */
export function toReadError(error: unknown): Error {
  return ALREADY_READ.test(`${error}`)
    ? alreadyReadError()
    : new HTTPException(400, "The body was cut short");
}

/**
 * Turns a 400 from parsing into a 415 if the request has a `Content-Encoding`. That header is not
 * rejected up front, because middleware that decompresses a body may leave it in place.
 */
export function toParseError(error: unknown, { headers }: Request): unknown {
  const encoding = headers.get("content-encoding") ?? "identity";
  if (encoding === "identity" || !(error instanceof HTTPException) || error.status !== 400) {
    return error;
  }
  return new HTTPException(
    415,
    `The content encoding "${truncate(encoding)}" is not supported: send the body uncompressed`,
  );
}

export function concatBytes(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.byteLength, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.byteLength;
  }
  return bytes;
}

/** Creates the 413 for a body over the limit. */
export function tooLargeError(maxBytes: number, label = "The body"): HTTPException {
  return new HTTPException(413, `${label} is larger than ${maxBytes} bytes`);
}

/** Throws a 413 if `text` is over `maxBytes` in UTF-8, where a code unit takes at most 3 bytes. */
export function assertTextSize(text: string, maxBytes: number, label?: string): void {
  const isCertainToFit = text.length * 3 <= maxBytes;
  if (!isCertainToFit && new TextEncoder().encode(text).length > maxBytes) {
    throw tooLargeError(maxBytes, label);
  }
}

function alreadyReadError(): Error {
  return new TypeError(
    "Cannot read the call: its body has already been read, by the host, its middleware or `context`; mount the handler before any body parser, or by nodeListener",
  );
}
