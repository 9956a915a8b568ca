import { BATCH_NAME, type BatchedCall } from "../wire/batch.ts";
import { BATCHABLE } from "./batchable.ts";

/** A longer body is sent unbatched, so that it neither delays other calls nor overfills a batch. */
const MAX_CALL_LENGTH = 8000;

/** The options that may differ within a batch. Headers must be equal, but are compared by value. */
const PER_CALL_OPTIONS: PropertyKey[] = ["body", "signal", "headers", BATCHABLE];

/** A `fetch` call that is waiting for its batch. Aborting its signal rejects only this call. */
export class QueuedCall {
  /** The original arguments of `fetch`. */
  readonly url: string;
  readonly init: RequestInit;
  /** The URL to send its batch to. */
  readonly batchURL: string;
  /** Its serialized entry in the batch. */
  readonly text: string;
  readonly response: Promise<Response>;
  /** Called if its signal aborts before it has settled. */
  onAbort: (() => void) | undefined;
  readonly #headers: object;
  #resolve!: (response: Response) => void;
  #reject!: (reason: unknown) => void;

  /**
   * Returns `undefined` unless this is a remote `call` with a small JSON body and its usual URL.
   */
  static createIfBatchable(url: unknown, init: RequestInit): QueuedCall | undefined {
    const { [BATCHABLE]: path, method, body, signal } = init as RequestInit & {
      [BATCHABLE]?: string;
    };
    if (!path || method !== "POST" || typeof url !== "string" || signal?.aborted) return undefined;
    if (typeof body !== "string" || body.length > MAX_CALL_LENGTH) return undefined;
    const [, start = "", query] = /^([^?#]*)(.*)/.exec(url)!;
    if (!start.endsWith(`/${path}`)) return undefined;
    const batchURL = start.slice(0, -path.length) + BATCH_NAME + query;
    return new QueuedCall(url, init, batchURL, { path, body });
  }

  private constructor(url: string, init: RequestInit, batchURL: string, entry: BatchedCall) {
    this.url = url;
    this.init = init;
    this.batchURL = batchURL;
    this.text = JSON.stringify(entry);
    const { headers = {}, signal } = init;
    // A record from @hulla/api-request already has lower-case names. Passing it through `Headers` too
    // took about 10% more of the client's CPU on loopback (Deno 2.9 and Node 20).
    this.#headers = Symbol.iterator in headers ? Object.fromEntries(new Headers(headers)) : headers;
    this.response = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    signal?.addEventListener("abort", this);
  }

  get isAborted(): boolean {
    return !!this.init.signal?.aborted;
  }

  /** Whether two calls differ only in their endpoint, arguments and signal. */
  canBatchWith(other: QueuedCall): boolean {
    return this.batchURL === other.batchURL && isShallowEqual(this.#headers, other.#headers, []) &&
      isShallowEqual(this.init, other.init, PER_CALL_OPTIONS);
  }

  /** Settles `response` with the outcome, unless an abort has already rejected it. */
  settle(outcome: Promise<Response>): void {
    outcome.then(this.#resolve, this.#reject)
      .then(() => this.init.signal?.removeEventListener("abort", this));
  }

  /** The `abort` listener for its signal. */
  handleEvent(): void {
    this.init.signal!.removeEventListener("abort", this);
    this.#reject(this.init.signal!.reason);
    this.onAbort?.();
  }
}

function isShallowEqual(one: object, other: object, ignored: PropertyKey[]): boolean {
  const isSame = (key: PropertyKey): boolean =>
    Reflect.get(one, key) === Reflect.get(other, key) || ignored.includes(key);
  return Reflect.ownKeys(one).every(isSame) && Reflect.ownKeys(other).every(isSame);
}
