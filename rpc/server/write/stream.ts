import type { Serializer } from "@hulla/api-request";
import type { Caller } from "../common/caller.ts";
import { SSEWriter } from "./sse_writer.ts";
import { serialize } from "./serialize.ts";
import { writeValue } from "./value.ts";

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
  readonly answerFor: (error: unknown) => Promise<string>;
  readonly caller: Caller;
}

/** Answers with server-sent events: a usual answer for each item, and then one that says how it ended. */
export function respondWithStream(items: AsyncIterator<unknown>, call: StreamCall): Response {
  const outbox = new SSEWriter(() => call.caller.leave());
  const close = (): void => outbox.close();
  // The body may be held back, or never be read.
  call.signal.addEventListener("abort", close);
  if (call.signal.aborted) close();
  pump(items, outbox, call).finally(() => {
    call.signal.removeEventListener("abort", close);
    outbox.close();
    call.caller.answered();
    // If an item could not be written, it is still open. A failure in closing it has nobody to go to.
    (async () => await items.return?.())().catch(() => {});
  });

  const headers = call.headers ?? new Headers();
  for (const [name, value] of Object.entries(STREAM_HEADERS)) headers.set(name, value);
  return new Response(outbox.body, { headers });
}

async function pump(
  items: AsyncIterator<unknown>,
  outbox: SSEWriter,
  { serializer, signal, answerFor }: StreamCall,
): Promise<void> {
  let restedAt = Date.now();
  try {
    for (;;) {
      const held = outbox.wanted();
      if (held) {
        await held;
        if (Date.now() - restedAt > MAX_BUSY_MS) {
          await new Promise((done) => setTimeout(done));
          restedAt = Date.now();
        }
      }
      if (signal.aborted) return;
      const step = await items.next();
      if (step.done) return outbox.write(eventOf(serialize({ v: 1, done: true }, serializer)));
      outbox.write(eventOf(writeValue(step.value, serializer)));
    }
  } catch (error) {
    // With no last event, a caller that is still there takes it for a cut, and may resume.
    if (signal.aborted) return;
    outbox.write(eventOf(await answerFor(error)));
  }
}

function eventOf(answer: string): string {
  // JSON has no line ends, but a serializer's text may.
  return `data: ${answer.replace(/\r\n?|\n/g, "\ndata: ")}\n\n`;
}
