import type { Serializer } from "@hulla/api-request";
import type { DisconnectWatcher } from "../common/disconnect_watcher.ts";
import { SSEWriter } from "./sse_writer.ts";
import { serializeEnvelope } from "./serialize.ts";
import { serializeResult } from "./result.ts";

/** Against caches, compression, and the buffers of proxies such as nginx. */
const STREAM_HEADERS = {
  "content-type": "text/event-stream",
  "cache-control": "no-cache, no-store, no-transform",
  "x-accel-buffering": "no",
};

/** A producer that never waits is made to after this many milliseconds, or no other call would be served. */
const MAX_BUSY_MS = 50;

/** What the writer of a stream needs of its call. */
export interface StreamCall {
  readonly headers: Headers | undefined;
  readonly serializer: Serializer | undefined;
  /** The call's own, which ends the stream from outside. */
  readonly signal: AbortSignal;
  /** The answer that tells of an error. It never rejects. */
  readonly serializeError: (error: unknown) => Promise<string>;
  readonly watcher: DisconnectWatcher;
}

/** Answers with server-sent events: a usual answer for each item, and then one that says how it ended. */
export function createSSEResponse(items: AsyncIterator<unknown>, call: StreamCall): Response {
  const writer = new SSEWriter(() => call.watcher.abort());
  const close = (): void => writer.close();
  // The body may be held back, or never be read.
  call.signal.addEventListener("abort", close);
  if (call.signal.aborted) close();
  pump(items, writer, call).finally(() => {
    call.signal.removeEventListener("abort", close);
    writer.close();
    call.watcher.stop();
    // If an item could not be written, it is still open. A failure in closing it has nobody to go to.
    (async () => await items.return?.())().catch(() => {});
  });

  const headers = call.headers ?? new Headers();
  for (const [name, value] of Object.entries(STREAM_HEADERS)) headers.set(name, value);
  return new Response(writer.body, { headers });
}

async function pump(
  items: AsyncIterator<unknown>,
  writer: SSEWriter,
  { serializer, signal, serializeError }: StreamCall,
): Promise<void> {
  let lastYieldAt = Date.now();
  try {
    for (;;) {
      const backpressure = writer.waitForDemand();
      if (backpressure) {
        await backpressure;
        if (Date.now() - lastYieldAt > MAX_BUSY_MS) {
          await new Promise((resolve) => setTimeout(resolve));
          lastYieldAt = Date.now();
        }
      }
      if (signal.aborted) return;
      const step = await items.next();
      if (step.done) {
        return writer.write(formatEvent(serializeEnvelope({ v: 1, done: true }, serializer)));
      }
      writer.write(formatEvent(serializeResult(step.value, serializer)));
    }
  } catch (error) {
    // With no last event, a caller that is still there takes it for a cut, and may resume.
    if (signal.aborted) return;
    writer.write(formatEvent(await serializeError(error)));
  }
}

function formatEvent(data: string): string {
  // JSON has no line ends, but a serializer's text may.
  return `data: ${data.replace(/\r\n?|\n/g, "\ndata: ")}\n\n`;
}
