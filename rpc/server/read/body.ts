import { truncate } from "../../wire/truncate.ts";
import { HTTPException } from "../common/http_exception.ts";

/** How runtimes word the error of a stream whose source somebody else has read. */
const ALREADY_READ = /already (been )?read/;

/** A body's bytes. It counts what comes, since the length may be missing or understated. */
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

/** A request's body, if it has one. It throws if somebody else has been reading that. */
export function getUnreadBody(request: Request): ReadableStream<Uint8Array> | null {
  const { body } = request;
  if (request.bodyUsed || body?.locked) throw alreadyReadError();
  return body;
}

/** For a body that gave no bytes: it throws if there were some, which somebody else has taken. */
export function assertEmptyAsDeclared({ headers }: Request): void {
  if (Number(headers.get("content-length")) > 0) throw alreadyReadError();
}

/** What to throw for an error of a body's stream. */
export function toReadError(error: unknown): Error {
  return ALREADY_READ.test(`${error}`)
    ? alreadyReadError()
    : new HTTPException(400, "The body was cut short");
}

/**
 * What to throw for a body that made no sense: a 415 if it says that it is compressed. That is not
 * refused at once, since a host that has decompressed a body may have left the header on it.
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

/** The refusal of a body over the limit. */
export function tooLargeError(maxBytes: number, label = "The body"): HTTPException {
  return new HTTPException(413, `${label} is larger than ${maxBytes} bytes`);
}

/** Throws for text that would be over the limit as a body. */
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
