import { createStream, type ItemStream } from "@hulla/api/adapter";
import { attachRequest, wrapFetchError } from "../errors/request_error.ts";
import { isConnectionError } from "../errors/network_error.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import type { Framer, ServerEvent } from "./framing.ts";
import { createIdleTimer } from "./idle_timer.ts";

/** Describes how to parse a response body into items. */
export interface ItemParser<T> {
  readonly framer: Framer;
  /**
   * Converts an event into the next item or the end of the stream. Returns `undefined` to skip it.
   * May throw.
   */
  readonly parseEvent: (event: ServerEvent) => IteratorResult<T, unknown> | undefined;
  /**
   * How many milliseconds without data count as a dropped connection. Set it for a protocol with
   * keep-alives and an explicit end event: a body that ends without that event then counts as
   * dropped too.
   */
  readonly maxSilence?: number | undefined;
}

/** An open response, whose headers have arrived. */
export interface Connection {
  readonly body: ReadableStream<Uint8Array>;
  readonly request: RequestSummary;
  readonly signals: AbortSignal[];
  /** Aborts the `fetch`, which also aborts one of `signals`. */
  readonly disconnect: (reason?: Error) => void;
}

/**
 * Reads a body as a stream of items. It only reads more when the consumer asks for another item.
 */
export function readItems<T>(
  { body, request, signals, disconnect }: Connection,
  { framer, parseEvent, maxSilence }: ItemParser<T>,
): ItemStream<T> {
  const reader = body.getReader();
  const decode = createStreamDecoder();
  let events: ServerEvent[] = [];
  let nextIndex = 0;
  let hasEnded = false;
  /** Thrown only after the items that arrived before it have been yielded. */
  let pendingError: { readonly error: unknown } | undefined;
  const idleTimer = maxSilence ? createIdleTimer(maxSilence, onIdle) : undefined;

  function onIdle(): void {
    disconnect(createDisconnectError(new TypeError(`nothing came for ${maxSilence} ms`)));
  }

  /** Creates an error that `isNetworkError` recognizes, whatever the runtime's own message was. */
  const createDisconnectError = (cause: unknown): Error =>
    wrapFetchError(new TypeError("Network error: the stream was cut", { cause }), request);

  async function readMore(): Promise<IteratorResult<T, unknown>> {
    for (;;) {
      events = [];
      nextIndex = 0;
      try {
        idleTimer?.begin();
        const { done, value } = await reader.read();
        hasEnded = done;
        framer(decode(value), events);
        if (done) framer(undefined, events);
        if (done && maxSilence) pendingError = { error: createDisconnectError(undefined) };
      } catch (error) {
        const attached = attachRequest(error, request);
        const isDisconnect = attached === error &&
          (isConnectionError(error) || error instanceof TypeError);
        pendingError = { error: isDisconnect ? createDisconnectError(error) : attached };
      }
      idleTimer?.end();
      const result = takeBuffered();
      if (result) return result;
    }
  }

  /** Returns the next result from the buffered events, or `undefined` if more bytes are needed. */
  function takeBuffered(): IteratorResult<T, unknown> | undefined {
    while (nextIndex < events.length) {
      const result = parseEvent(events[nextIndex++]!);
      if (result) return result;
    }
    if (pendingError) throw pendingError.error;
    return hasEnded ? { done: true, value: undefined } : undefined;
  }

  function close(): void {
    idleTimer?.stop();
    if (hasEnded) return;
    reader.cancel().catch(() => {});
    // On Bun 1.3, cancelling the reader does not close the connection.
    disconnect();
  }
  return createStream({ next: () => takeBuffered() ?? readMore(), close }, signals);
}

/**
 * Creates a streaming UTF-8 decoder; pass it `undefined` to flush. It removes a byte-order mark
 * only at the start.
 */
function createStreamDecoder(): (bytes: Uint8Array | undefined) => string {
  // Remove the BOM by hand: Deno's decoder also drops a later U+FEFF that is split across chunks.
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let isAtStart = true;
  return (bytes) => {
    const text = decoder.decode(bytes, { stream: bytes !== undefined });
    if (!isAtStart || text === "") return text;
    isAtStart = false;
    return text.replace(/^\ufeff/, "");
  };
}
