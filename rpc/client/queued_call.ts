import { BATCH_NAME, type BatchedCall } from "../wire/batch.ts";
import { BATCHABLE } from "./batchable.ts";

/** A call of more characters goes alone, so that it neither holds others up nor takes them over a limit. */
const MAX_CALL_LENGTH = 8000;

/** The options in which calls that share a request may differ. Headers are compared apart. */
const PER_CALL_OPTIONS: PropertyKey[] = ["body", "signal", "headers", BATCHABLE];

/** A call to `fetch` that waits for its batch. Its own signal rejects it alone. */
export class QueuedCall {
  /** What `fetch` was given. */
  readonly url: string;
  readonly init: RequestInit;
  /** Where its batch goes, and its entry there. */
  readonly batchURL: string;
  readonly text: string;
  readonly response: Promise<Response>;
  /** Called if its signal fires before it is settled. */
  onAbort: (() => void) | undefined;
  readonly #headers: object;
  #resolve!: (response: Response) => void;
  #reject!: (reason: unknown) => void;

  /** `undefined` for any request but a small `call` of JSON, to the URL that its names give. */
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
    // A record as it is, since ours have their names in lower case, and `Headers` is slow to make.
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

  /** Whether two calls differ in nothing but their endpoints, their arguments and their signals. */
  canBatchWith(other: QueuedCall): boolean {
    return this.batchURL === other.batchURL && isShallowEqual(this.#headers, other.#headers, []) &&
      isShallowEqual(this.init, other.init, PER_CALL_OPTIONS);
  }

  /** Gives the call its outcome, unless it has been aborted by then. */
  settle(outcome: Promise<Response>): void {
    outcome.then(this.#resolve, this.#reject)
      .then(() => this.init.signal?.removeEventListener("abort", this));
  }

  /** The listener for its signal. */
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
