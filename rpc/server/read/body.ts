import { Refusal } from "../refusal.ts";

/** How runtimes word the error of a stream whose source somebody else has read. */
const ALREADY_READ = /already (been )?read/;

/** A body's bytes. It counts what comes, since the length may be missing or understated. */
export async function readBody(request: Request, maxBytes: number): Promise<Uint8Array> {
  const { body } = request;
  if (request.bodyUsed || body?.locked) throw alreadyRead();
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = body?.getReader();
  while (reader) {
    let step: ReadableStreamReadResult<Uint8Array>;
    try {
      step = await reader.read();
    } catch (error) {
      throw ALREADY_READ.test(`${error}`)
        ? alreadyRead()
        : new Refusal(400, "The body was cut short");
    }
    if (step.done) break;
    size += step.value.byteLength;
    if (size > maxBytes) {
      reader.releaseLock();
      throw tooLarge(maxBytes);
    }
    chunks.push(step.value);
  }
  if (size === 0 && Number(request.headers.get("content-length")) > 0) throw alreadyRead();
  return joined(chunks, size);
}

function joined(chunks: Uint8Array[], size: number): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.byteLength;
  }
  return bytes;
}

/** The refusal of a body over the limit. */
export function tooLarge(maxBytes: number): Refusal {
  return new Refusal(413, `The body is larger than ${maxBytes} bytes`);
}

function alreadyRead(): Error {
  return new TypeError(
    "Cannot read the call: its body has already been read, by the host, its middleware or `context`; mount the handler before any body parser, or by nodeListener",
  );
}
