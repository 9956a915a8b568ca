import type { ExtraContext } from "@hulla/api";
import { joinSignals } from "@hulla/api/adapter";

/** The caller of one request, who may go away before it is answered. */
export class DisconnectWatcher {
  readonly #request: Request;
  #controller: AbortController | undefined;
  #requestSignal: AbortSignal | undefined;
  #isStopped = false;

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
    if (this.#requestSignal || this.#isStopped) return;
    this.#requestSignal = this.#request.signal;
    if (this.#requestSignal.aborted) this.handleEvent();
    else this.#requestSignal.addEventListener("abort", this);
  }

  /** The listener for the request's signal. */
  handleEvent(): void {
    this.abort(this.#requestSignal!.reason);
  }

  /** Fires the signal. */
  abort(reason?: unknown): void {
    this.#controller ??= new AbortController();
    this.#controller.abort(reason);
  }

  /** Stops watching. Deno aborts a request's own signal even after a successful answer. */
  stop(): void {
    this.#isStopped = true;
    this.#requestSignal?.removeEventListener("abort", this);
  }
}

/** Where a context keeps the function that makes its signal. */
const GET_SIGNAL: unique symbol = /* @__PURE__ */ Symbol();

// Every call shares the one getter: a new one each time would make each context a slow dictionary.
function readSignal(this: { [GET_SIGNAL](): AbortSignal }): AbortSignal {
  return this[GET_SIGNAL]();
}

type Legacy = { __defineGetter__(key: string, get: unknown): void };

/** What the handler's `context` gave, with a signal that also fires when the caller goes away. */
export function withSignal(
  requestContext: ExtraContext<object> | undefined,
  routerContext: ExtraContext<object>,
  watcher: DisconnectWatcher,
  shouldWatchOnRead: boolean,
): { readonly signal: AbortSignal } {
  let signal: AbortSignal | undefined;
  const getSignal = (): AbortSignal => {
    if (shouldWatchOnRead) watcher.watch();
    const userSignal = requestContext?.signal ?? routerContext.signal;
    signal ??= userSignal ? joinSignals([userSignal, watcher.signal]).signal : watcher.signal;
    return signal;
  };
  const extra = { [GET_SIGNAL]: getSignal, ...requestContext };
  // In half the time of `Object.defineProperty`.
  (Object.prototype as Legacy).__defineGetter__.call(extra, "signal", readSignal);
  return extra as { signal: AbortSignal };
}
