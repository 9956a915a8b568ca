import { isWebStream } from "../type_guards.ts";
import { type ReadState, replaceBody } from "./replace_body.ts";

/** Whether a response has a body. Some runtimes provide an empty stream instead of `null`. */
export function hasBody(response: Response, method: string): boolean {
  return response.body !== null && method !== "HEAD" &&
    ![101, 204, 205, 304].includes(response.status);
}

/**
 * Returns the `Content-Length`, unless the body is compressed: `fetch` only exposes decompressed
 * bytes.
 */
export function getContentLength({ headers }: Response): number | undefined {
  const length = headers.get("content-length") ?? "";
  const encoding = headers.get("content-encoding") ?? "identity";
  return /^\d+$/.test(length) && encoding === "identity" ? Number(length) : undefined;
}

/**
 * Returns an equivalent response that calls `onLoaded` with the running byte count as its body is
 * read. If `onLoaded` throws, the read rejects with that error and the download is cancelled.
 */
export async function watchBody(
  response: Response,
  onLoaded: (loaded: number) => void,
): Promise<Response> {
  const state: ReadState = {};
  if (isWebStream(response.body)) {
    return replaceBody(response, createCountingStream(response.body, onLoaded, state), state);
  }
  // React Native has no streams, and has already buffered the whole body.
  const blob = await response.blob();
  try {
    onLoaded(blob.size);
  } catch (error) {
    state.thrown = { error };
  }
  return replaceBody(response, blob, state);
}

function createCountingStream(
  body: ReadableStream<Uint8Array>,
  onLoaded: (loaded: number) => void,
  state: ReadState,
): ReadableStream<Uint8Array> {
  const type = isByteStream(body) ? "bytes" : undefined;
  const reader = body.getReader();
  let loaded = 0;

  async function pull(controller: ReadableByteStreamController): Promise<void> {
    try {
      let step = await reader.read();
      // Enqueuing an empty chunk in a byte stream throws.
      while (step.value?.byteLength === 0) step = await reader.read();
      if (step.done) {
        controller.close();
        controller.byobRequest?.respond(0);
        return;
      }
      loaded += step.value.byteLength;
      onLoaded(loaded);
      controller.enqueue(step.value as Uint8Array<ArrayBuffer>);
    } catch (error) {
      state.thrown = { error };
      reader.cancel(error).catch(() => {});
      throw error;
    }
  }
  const cancel = (reason: unknown): Promise<void> => reader.cancel(reason);
  return new ReadableStream({ type, pull, cancel } as UnderlyingByteSource, { highWaterMark: 0 });
}

/** Whether a stream supports BYOB readers, in which case its replacement must too. */
function isByteStream(stream: ReadableStream): boolean {
  try {
    stream.getReader({ mode: "byob" }).releaseLock();
    return true;
  } catch {
    return false;
  }
}
