import type { ExtraContext } from "@hulla/api";
import { joinSignals } from "@hulla/api/adapter";

/** The caller of one request, who may go away before it is answered. */
export class Caller {
  readonly #request: Request;
  #controller: AbortController | undefined;
  #watched: AbortSignal | undefined;
  #isAnswered = false;

  constructor(request: Request) {
    this.#request = request;
  }

  /** Fires if the caller goes away, once that is being watched for. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  /** Starts to watch. That waits until somebody asks, since a host takes time to make its signal. */
  watch(): void {
    if (this.#watched || this.#isAnswered) return;
    this.#watched = this.#request.signal;
    if (this.#watched.aborted) this.handleEvent();
    else this.#watched.addEventListener("abort", this);
  }

  /** The listener for the request's signal. */
  handleEvent(): void {
    this.leave(this.#watched!.reason);
  }

  /** Fires the signal. */
  leave(reason?: unknown): void {
    this.#controller ??= new AbortController();
    this.#controller.abort(reason);
  }

  /** Stops watching. Deno aborts a request's own signal even after a successful answer. */
  answered(): void {
    this.#isAnswered = true;
    this.#watched?.removeEventListener("abort", this);
  }
}

/** Where a context keeps the function that makes its signal. */
const SIGNAL_OF: unique symbol = /* @__PURE__ */ Symbol();

// Every call shares the one getter: a new one each time would make each context a slow dictionary.
function readSignal(this: { [SIGNAL_OF](): AbortSignal }): AbortSignal {
  return this[SIGNAL_OF]();
}

type Legacy = { __defineGetter__(key: string, get: unknown): void };

/** What the handler's `context` gave, with a signal that also fires when the caller goes away. */
export function withSignal(
  custom: ExtraContext<object> | undefined,
  base: ExtraContext<object>,
  caller: Caller,
  watchesOnRead: boolean,
): { readonly signal: AbortSignal } {
  let signal: AbortSignal | undefined;
  const signalOf = (): AbortSignal => {
    if (watchesOnRead) caller.watch();
    const own = custom?.signal ?? base.signal;
    signal ??= own ? joinSignals([own, caller.signal]).signal : caller.signal;
    return signal;
  };
  const extra = { [SIGNAL_OF]: signalOf, ...custom };
  // In half the time of `Object.defineProperty`.
  (Object.prototype as Legacy).__defineGetter__.call(extra, "signal", readSignal);
  return extra as { signal: AbortSignal };
}
