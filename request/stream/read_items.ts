import { createStream, type ItemStream } from "@hulla/api/adapter";
import { explainFault, explainFetchError } from "../errors/fault.ts";
import { isConnectionFailure } from "../errors/network_error.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import type { Framer, ServerEvent } from "./framing.ts";
import { watchSilence } from "./silence.ts";

/** How to make items of a body. */
export interface ItemReading<T> {
  readonly framer: Framer;
  /** The item in an event, the end, or `undefined` to skip it. It may throw. */
  readonly stepOf: (event: ServerEvent) => IteratorResult<T, unknown> | undefined;
  /**
   * For a protocol whose server keeps talking and says when it is done: the milliseconds of silence that
   * count as a cut. A body that just ends is then one too.
   */
  readonly maxSilence?: number | undefined;
}

/** A response's body whose headers have come. */
export interface Connection {
  readonly body: ReadableStream<Uint8Array>;
  readonly request: RequestSummary;
  readonly signals: AbortSignal[];
  /** Aborts the `fetch`, and one of `signals` with it. */
  readonly hangUp: (reason?: Error) => void;
}

/** A body as a stream of items. It reads no further than they are asked for. */
export function readItems<T>(
  { body, request, signals, hangUp }: Connection,
  { framer, stepOf, maxSilence }: ItemReading<T>,
): ItemStream<T> {
  const reader = body.getReader();
  const decode = streamDecoder();
  let found: ServerEvent[] = [];
  let taken = 0;
  let hasEnded = false;
  /** It comes after the items that were complete before it. */
  let failure: { readonly error: unknown } | undefined;
  const silence = maxSilence ? watchSilence(maxSilence, onSilence) : undefined;

  function onSilence(): void {
    hangUp(cut(new TypeError(`nothing came for ${maxSilence} ms`)));
  }

  /** An error for which `isNetworkError` is true, in whatever words the runtime reported it. */
  const cut = (cause: unknown): Error =>
    explainFetchError(new TypeError("Network error: the stream was cut", { cause }), request);

  async function readMore(): Promise<IteratorResult<T, unknown>> {
    for (;;) {
      found = [];
      taken = 0;
      try {
        silence?.begin();
        const { done, value } = await reader.read();
        hasEnded = done;
        framer(decode(value), found);
        if (done) framer(undefined, found);
        if (done && maxSilence) failure = { error: cut(undefined) };
      } catch (error) {
        const explained = explainFault(error, request);
        const isCut = explained === error &&
          (isConnectionFailure(error) || error instanceof TypeError);
        failure = { error: isCut ? cut(error) : explained };
      }
      silence?.end();
      const step = ready();
      if (step) return step;
    }
  }

  /** The next step, unless that needs more bytes. */
  function ready(): IteratorResult<T, unknown> | undefined {
    while (taken < found.length) {
      const step = stepOf(found[taken++]!);
      if (step) return step;
    }
    if (failure) throw failure.error;
    return hasEnded ? { done: true, value: undefined } : undefined;
  }

  function close(): void {
    silence?.stop();
    if (hasEnded) return;
    reader.cancel().catch(() => {});
    // Cancelling is not enough for Bun 1.3.
    hangUp();
  }
  return createStream({ next: () => ready() ?? readMore(), close }, signals);
}

/** Decodes UTF-8 chunk by chunk, until `undefined`. It drops a byte-order mark at the start alone. */
function streamDecoder(): (bytes: Uint8Array | undefined) => string {
  // Left to itself, Deno's also drops that character further on, where a chunk ends inside it.
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let isAtStart = true;
  return (bytes) => {
    const text = decoder.decode(bytes, { stream: bytes !== undefined });
    if (!isAtStart || text === "") return text;
    isAtStart = false;
    return text.replace(/^\ufeff/, "");
  };
}
