import { PING_MS } from "../../wire/answer.ts";

/** Text that is ready is sent together up to this length. One write for each item is ten times slower. */
const MAX_LENGTH = 16_384;
/** An item that is ready comes within this many turns of the microtask queue. */
const READY_TURNS = 16;
/** No client reads a comment. It keeps a quiet connection alive, and makes hosts send the headers. */
const COMMENT = ":\n\n";

/** A response's body, which is written as text. It does nothing once the caller has gone. */
export class SSEWriter {
  readonly body: ReadableStream<Uint8Array>;
  readonly #encoder = new TextEncoder();
  #controller!: ReadableStreamDefaultController<Uint8Array>;
  #text = "";
  #writes = 0;
  #isFlushDue = false;
  #isWanted = false;
  #onWanted: (() => void) | undefined;
  #isClosed = false;
  #lastSent = 0;
  #pingTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(onCancel: () => void) {
    this.body = new ReadableStream({
      start: (controller) => {
        this.#controller = controller;
        controller.enqueue(this.#encoder.encode(COMMENT));
      },
      pull: () => {
        this.#isWanted = true;
        this.#onWanted?.();
        if (this.#pingTimer === undefined) this.#pingAfter(PING_MS);
      },
      cancel: () => {
        this.#stop();
        onCancel();
      },
    }, { highWaterMark: 0 });
  }

  /** `undefined` if the host wants more now. Otherwise it resolves when that is so, or the body is closed. */
  wanted(): Promise<void> | undefined {
    if (this.#isWanted || this.#isClosed) return undefined;
    return new Promise((done) => this.#onWanted = done);
  }

  /** Sends text, together with whatever else is written before the writer has to wait. */
  write(text: string): void {
    this.#text += text;
    this.#writes++;
    if (this.#text.length >= MAX_LENGTH) this.flush();
    else if (!this.#isFlushDue) this.#flushWhenIdle();
  }

  async #flushWhenIdle(): Promise<void> {
    this.#isFlushDue = true;
    for (let seen = -1; seen !== this.#writes;) {
      seen = this.#writes;
      for (let turn = 0; turn < READY_TURNS; turn++) await undefined;
    }
    this.#isFlushDue = false;
    this.flush();
  }

  /** Sends what has been written. */
  flush(): void {
    if (this.#isClosed || this.#text === "") return;
    const bytes = this.#encoder.encode(this.#text);
    this.#text = "";
    this.#isWanted = false;
    this.#lastSent = Date.now();
    this.#controller.enqueue(bytes);
  }

  #pingAfter(ms: number): void {
    this.#pingTimer = setTimeout(() => {
      const silence = Date.now() - this.#lastSent;
      const isDue = silence >= PING_MS || silence < 0;
      // A caller that is not reading has no use for one.
      if (isDue && this.#isWanted) this.write(COMMENT);
      this.#pingAfter(isDue ? PING_MS : PING_MS - silence);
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
    this.#onWanted?.();
  }
}
