import { excerpt } from "../../wire/excerpt.ts";
import { HTTPException } from "../common/http_exception.ts";

/** How runtimes word the error of a stream whose source somebody else has read. */
const ALREADY_READ = /already (been )?read/;

/** A body's bytes. It counts what comes, since the length may be missing or understated. */
export async function readBody(request: Request, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = unreadBodyOf(request)?.getReader();
  while (reader) {
    let step: ReadableStreamReadResult<Uint8Array>;
    try {
      step = await reader.read();
    } catch (error) {
      throw failedRead(error);
    }
    if (step.done) break;
    size += step.value.byteLength;
    if (size > maxBytes) {
      reader.releaseLock();
      throw tooLarge(maxBytes);
    }
    chunks.push(step.value);
  }
  if (size === 0) checkEmptiness(request);
  return joined(chunks);
}

/** A request's body, if it has one. It throws if somebody else has been reading that. */
export function unreadBodyOf(request: Request): ReadableStream<Uint8Array> | null {
  const { body } = request;
  if (request.bodyUsed || body?.locked) throw alreadyRead();
  return body;
}

/** For a body that gave no bytes: it throws if there were some, which somebody else has taken. */
export function checkEmptiness({ headers }: Request): void {
  if (Number(headers.get("content-length")) > 0) throw alreadyRead();
}

/** What to throw for an error of a body's stream. */
export function failedRead(error: unknown): Error {
  return ALREADY_READ.test(`${error}`)
    ? alreadyRead()
    : new HTTPException(400, "The body was cut short");
}

/**
 * What to throw for a body that made no sense: a 415 if it says that it is compressed. That is not
 * refused at once, since a host that has decompressed a body may have left the header on it.
 */
export function blamingEncoding(error: unknown, { headers }: Request): unknown {
  const encoding = headers.get("content-encoding") ?? "identity";
  if (encoding === "identity" || !(error instanceof HTTPException) || error.status !== 400) {
    return error;
  }
  return new HTTPException(
    415,
    `The content encoding "${excerpt(encoding)}" is not supported: send the body uncompressed`,
  );
}

export function joined(chunks: Uint8Array[]): Uint8Array {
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
export function tooLarge(maxBytes: number, what = "The body"): HTTPException {
  return new HTTPException(413, `${what} is larger than ${maxBytes} bytes`);
}

/** Throws for text that would be over the limit as a body. */
export function checkSize(text: string, maxBytes: number, what?: string): void {
  const surelyFits = text.length * 3 <= maxBytes;
  if (!surelyFits && new TextEncoder().encode(text).length > maxBytes) {
    throw tooLarge(maxBytes, what);
  }
}

function alreadyRead(): Error {
  return new TypeError(
    "Cannot read the call: its body has already been read, by the host, its middleware or `context`; mount the handler before any body parser, or by nodeListener",
  );
}
