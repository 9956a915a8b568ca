import { PING_INTERVAL_MS } from "../../wire/envelope.ts";

/** The buffer is flushed as soon as it has this many characters. */
const MAX_BUFFER_LENGTH = 16_384;
/**
 * The buffer is flushed after this many microtasks with no write. An item that a generator has ready
 * arrives sooner, so a burst shares one chunk. The number affects only how events are chunked.
 *
 * On loopback, flushing each event, or after one microtask, took 1.6 to 1.8 times the CPU for a burst
 * (Deno 2.9 and Node 20). A timer would delay every event, and stall under a test's fake timers.
 */
const IDLE_MICROTASKS = 16;
/**
 * An SSE comment, which clients ignore. It flushes the headers, and keeps an idle connection open.
 */
const COMMENT = ":\n\n";

/**
 * Writes the body of an SSE response, with buffering, backpressure and keep-alive pings. Writes are
 * ignored once it is closed or the client has disconnected.
 */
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

  /**
   * Returns a promise that resolves when the runtime asks for more data or the body closes. Returns
   * `undefined` if there is no need to wait.
   */
  waitForDemand(): Promise<void> | undefined {
    if (this.#hasDemand || this.#isClosed) return undefined;
    return new Promise((resolve) => this.#onDemand = resolve);
  }

  /**
   * Buffers text. The buffer is flushed when it is full, or when the producer has no more ready.
   */
  write(text: string): void {
    this.#buffer += text;
    this.#writes++;
    if (this.#buffer.length >= MAX_BUFFER_LENGTH) this.flush();
    else if (!this.#isFlushScheduled) this.#flushWhenIdle();
  }

  async #flushWhenIdle(): Promise<void> {
    this.#isFlushScheduled = true;
    let writesBefore: number;
    do {
      writesBefore = this.#writes;
      for (let tick = 0; tick < IDLE_MICROTASKS; tick++) await undefined;
    } while (this.#writes !== writesBefore);
    this.#isFlushScheduled = false;
    this.flush();
  }

  /** Sends the buffered text. */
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
      // Skip the ping under backpressure: the client is not reading.
      if (isDue && this.#hasDemand) this.write(COMMENT);
      this.#schedulePing(isDue ? PING_INTERVAL_MS : PING_INTERVAL_MS - silence);
    }, ms);
  }

  /** Flushes the buffer and ends the body. */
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
