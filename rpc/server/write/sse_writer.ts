import { PING_INTERVAL_MS } from "../../wire/envelope.ts";

/** Text that is ready is sent together up to this length. One write for each item is ten times slower. */
const MAX_BUFFER_LENGTH = 16_384;
/** An item that is ready comes within this many turns of the microtask queue. */
const READY_TURNS = 16;
/** No client reads a comment. It keeps a quiet connection alive, and makes hosts send the headers. */
const COMMENT = ":\n\n";

/** A response's body, which is written as text. It does nothing once the caller has gone. */
export class SSEWriter {
  readonly body: ReadableStream<Uint8Array>;
  readonly #encoder = new TextEncoder();
  #controller!: ReadableStreamDefaultController<Uint8Array>;
  #buffer = "";
  #writes = 0;
  #isFlushScheduled = false;
  #hasDemand = false;
  #onDemand: (() => void) | undefined;
  #isClosed = false;
  #lastSentAt = 0;
  #pingTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(onCancel: () => void) {
    this.body = new ReadableStream({
      start: (controller) => {
        this.#controller = controller;
        controller.enqueue(this.#encoder.encode(COMMENT));
      },
      pull: () => {
        this.#hasDemand = true;
        this.#onDemand?.();
        if (this.#pingTimer === undefined) this.#schedulePing(PING_INTERVAL_MS);
      },
      cancel: () => {
        this.#stop();
        onCancel();
      },
    }, { highWaterMark: 0 });
  }

  /** `undefined` if the host wants more now. Otherwise it resolves when that is so, or the body is closed. */
  waitForDemand(): Promise<void> | undefined {
    if (this.#hasDemand || this.#isClosed) return undefined;
    return new Promise((resolve) => this.#onDemand = resolve);
  }

  /** Sends text, together with whatever else is written before the writer has to wait. */
  write(text: string): void {
    this.#buffer += text;
    this.#writes++;
    if (this.#buffer.length >= MAX_BUFFER_LENGTH) this.flush();
    else if (!this.#isFlushScheduled) this.#flushWhenIdle();
  }

  async #flushWhenIdle(): Promise<void> {
    this.#isFlushScheduled = true;
    for (let seen = -1; seen !== this.#writes;) {
      seen = this.#writes;
      for (let turn = 0; turn < READY_TURNS; turn++) await undefined;
    }
    this.#isFlushScheduled = false;
    this.flush();
  }

  /** Sends what has been written. */
  flush(): void {
    if (this.#isClosed || this.#buffer === "") return;
    const bytes = this.#encoder.encode(this.#buffer);
    this.#buffer = "";
    this.#hasDemand = false;
    this.#lastSentAt = Date.now();
    this.#controller.enqueue(bytes);
  }

  #schedulePing(ms: number): void {
    this.#pingTimer = setTimeout(() => {
      const silence = Date.now() - this.#lastSentAt;
      const isDue = silence >= PING_INTERVAL_MS || silence < 0;
      // A caller that is not reading has no use for one.
      if (isDue && this.#hasDemand) this.write(COMMENT);
      this.#schedulePing(isDue ? PING_INTERVAL_MS : PING_INTERVAL_MS - silence);
    }, ms);
  }

  /** Sends what has been written, and ends the body. */
  close(): void {
    if (this.#isClosed) return;
    this.flush();
    this.#stop();
    this.#controller.close();
  }

  #stop(): void {
    this.#isClosed = true;
    clearTimeout(this.#pingTimer);
    this.#onDemand?.();
  }
}
