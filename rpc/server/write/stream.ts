import type { DisconnectWatcher } from "../common/disconnect_watcher.ts";
import { SSEWriter } from "./sse_writer.ts";

/** Disables caching, compression, and buffering in proxies such as nginx. */
const STREAM_HEADERS = {
  "content-type": "text/event-stream",
  "cache-control": "no-cache, no-store, no-transform",
  "x-accel-buffering": "no",
};

/**
 * A producer that never waits on I/O yields to the event loop this often, so other requests can
 * run.
 */
const MAX_BUSY_MS = 50;

/** What an SSE response needs from its call. */
export interface StreamCall {
  readonly headers: Headers | undefined;
  /** The call's `ctx.signal`. Aborting it ends the stream. */
  readonly signal: AbortSignal;
  /** Returns the event for an item. It may throw. */
  readonly formatItem: (item: unknown) => string;
  /** Returns the event that marks a complete stream, if the protocol has one. */
  readonly formatEnd: () => string;
  /** Returns the event for an error. It never rejects. */
  readonly formatError: (error: unknown) => Promise<string>;
  readonly watcher: DisconnectWatcher;
}

/** Creates an SSE response: an event for each item, then a final one for the end or an error. */
export function createSSEResponse(items: AsyncIterator<unknown>, call: StreamCall): Response {
  const writer = new SSEWriter(() => call.watcher.abort());
  const close = (): void => writer.close();
  // Close on abort even if `pump` is blocked by backpressure, or the body is never read.
  call.signal.addEventListener("abort", close);
  if (call.signal.aborted) close();
  pump(items, writer, call).finally(() => {
    call.signal.removeEventListener("abort", close);
    writer.close();
    call.watcher.stop();
    // The iterator is still open if an item could not be serialized. Ignore clean-up errors: the
    // response has ended.
    (async () => await items.return?.())().catch(() => {});
  });

  const headers = call.headers ?? new Headers();
  for (const [name, value] of Object.entries(STREAM_HEADERS)) headers.set(name, value);
  return new Response(writer.body, { headers });
}

async function pump(
  items: AsyncIterator<unknown>,
  writer: SSEWriter,
  { signal, formatItem, formatEnd, formatError }: StreamCall,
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
      if (step.done) return writer.write(formatEnd());
      writer.write(formatItem(step.value));
    }
  } catch (error) {
    // Send no final event, so that a client that is still connected sees a dropped connection and
    // can resume.
    if (signal.aborted) return;
    writer.write(await formatError(error));
  }
}

/** Formats an SSE event with this data. */
export function formatEvent(data: string): string {
  // `JSON.stringify` writes no line breaks, but a custom serializer may.
  return `data: ${data.replace(/\r\n?|\n/g, "\ndata: ")}\n\n`;
}
