// Upload progress outside a browser: pass the body to `fetch` as a stream, and count the bytes that
// it pulls.
import { FORM_TYPE } from "../body/init.ts";
import { type Part, toFilePart, toMultipartPieces } from "../body/multipart.ts";
import { createDetachedError } from "../errors/request_error.ts";
import {
  isArrayBuffer,
  isBlob,
  isFormData,
  isNodeStream,
  isRawBody,
  isSearchParams,
  isStream,
  isWebStream,
} from "../type_guards.ts";
import type { Progress } from "./progress.ts";

/**
 * A chunk is counted when `fetch` pulls it, so a larger one would be reported long before it is
 * sent.
 */
const MAX_CHUNK = 65_536;

/**
 * A body of known size, as a list of blobs. They are not combined, because Bun would omit a
 * `Bun.file` from a combined blob.
 */
export interface SizedBody {
  readonly blobs: Blob[];
  readonly size: number;
  /** The content type that `fetch` would set for it. */
  readonly type: string;
}

/** Calls `send` with the body replaced by a stream that reports how much of it has been read. */
export async function sendWithProgress(
  init: RequestInit,
  onProgress: (progress: Progress) => void,
  send: (init: RequestInit) => Promise<Response>,
): Promise<Response> {
  const sized = measureBody(init.body);
  if (!sized && !isStream(init.body)) return await send(init);
  const headers = new Headers(init.headers);
  if (sized) headers.set("content-length", `${sized.size}`);
  if (sized?.type && !headers.has("content-type")) headers.set("content-type", sized.type);
  const contentLength = headers.get("content-length");

  const chunks = readChunks(sized?.blobs ?? [init.body]);
  let loaded = 0;
  let bodyError: { error: unknown } | undefined;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller): Promise<void> {
      try {
        const step = await chunks.next();
        if (step.done) return controller.close();
        loaded += step.value.length;
        onProgress(contentLength === null ? { loaded } : { loaded, total: Number(contentLength) });
        controller.enqueue(step.value);
      } catch (error) {
        bodyError = { error };
        await chunks.return();
        throw error;
      }
    },
    async cancel(): Promise<void> {
      await chunks.return();
    },
  }, { highWaterMark: 0 });

  try {
    return await send(
      { ...init, headers: Object.fromEntries(headers), body, duplex: "half" } as RequestInit,
    );
  } catch (error) {
    // `fetch` reports any error from the body stream as a network error, so rethrow the original.
    throw bodyError ? bodyError.error : error;
  }
}

/**
 * Measures a body. Returns `undefined` for a stream, or a body that only a third-party `fetch`
 * supports.
 */
export function measureBody(body: unknown): SizedBody | undefined {
  if (isStream(body) || isNodeStream(body) || (typeof body !== "string" && !isRawBody(body))) {
    return undefined;
  }
  const { pieces, type } = isFormData(body)
    ? toMultipartPieces([...body].map(toPart))
    : toSinglePiece(body as BlobPart | URLSearchParams);
  const blobs = pieces.map((piece) => isBlob(piece) ? piece : new Blob([piece]));
  return { blobs, type, size: blobs.reduce((size, blob) => size + blob.size, 0) };
}

function toSinglePiece(body: BlobPart | URLSearchParams): { pieces: BlobPart[]; type: string } {
  if (isSearchParams(body)) return { pieces: [`${body}`], type: FORM_TYPE };
  if (typeof body === "string") return { pieces: [body], type: "text/plain;charset=UTF-8" };
  return { pieces: [body], type: isBlob(body) ? body.type : "" };
}

/** Converts a form entry to a part, normalizing line endings to CRLF as `fetch` does. */
function toPart([field, value]: [string, FormDataEntryValue]): Part {
  const withCRLF = (text: string): string => text.replace(/\r\n?|\n/g, "\r\n");
  const name = withCRLF(field);
  return typeof value === "string" ? { name, content: withCRLF(value) } : toFilePart(name, value);
}

/** Yields the bytes of blobs and streams as non-empty chunks of at most `MAX_CHUNK` bytes. */
async function* readChunks(sources: unknown[]): AsyncGenerator<Uint8Array, void> {
  for (const source of sources) {
    const stream = isBlob(source) ? source.stream() : source;
    for await (
      const chunk of isWebStream(stream) ? readAll(stream) : stream as AsyncIterable<unknown>
    ) {
      const bytes = toBytes(chunk);
      for (let start = 0; start < bytes.length; start += MAX_CHUNK) {
        yield bytes.subarray(start, start + MAX_CHUNK);
      }
    }
  }
}

function toBytes(chunk: unknown): Uint8Array {
  if (typeof chunk === "string") return new TextEncoder().encode(chunk);
  if (ArrayBuffer.isView(chunk)) {
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  }
  if (isArrayBuffer(chunk)) return new Uint8Array(chunk);
  throw createDetachedError({ state: "a chunk of the body is neither bytes nor text" });
}

/** Iterates over a stream with a reader, because Safari's streams are not async iterable. */
async function* readAll(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}
