import type { ExtraContext } from "@hulla/api";
import { joinSignals } from "@hulla/api/adapter";

/**
 * Deno learns of a caller's leaving only a moment after `request.signal` is first read. So a call that
 * has lasted this many milliseconds reads it, in case its endpoint asks later.
 */
const WATCH_AFTER = 5;

/** The caller of one request, who may go away before it is answered. */
export class Caller {
  readonly #request: Request;
  readonly #timer = setTimeout(() => this.signal, WATCH_AFTER);
  #controller: AbortController | undefined;
  #watched: AbortSignal | undefined;
  #isAnswered = false;

  constructor(request: Request) {
    this.#request = request;
  }

  /** Fires if the caller goes away. It is made at its first use, since that takes time. */
  get signal(): AbortSignal {
    if (this.#controller) return this.#controller.signal;
    this.#controller = new AbortController();
    if (!this.#isAnswered) {
      this.#watched = this.#request.signal;
      if (this.#watched.aborted) this.#leave();
      else this.#watched.addEventListener("abort", this.#leave);
    }
    return this.#controller.signal;
  }

  readonly #leave = (): void => this.#controller!.abort(this.#watched!.reason);

  /** Stops watching. Deno aborts a request's own signal even after a successful answer. */
  answered(): void {
    this.#isAnswered = true;
    clearTimeout(this.#timer);
    this.#watched?.removeEventListener("abort", this.#leave);
  }
}

/** Where a context keeps the function that makes its signal. */
const SIGNAL_OF: unique symbol = /* @__PURE__ */ Symbol();

// Every call shares the one getter: a new one each time would make each context a slow dictionary.
const SIGNAL: PropertyDescriptor = { get: readSignal, enumerable: true, configurable: true };

function readSignal(this: { [SIGNAL_OF](): AbortSignal }): AbortSignal {
  return this[SIGNAL_OF]();
}

/** What the handler's `context` gave, with a signal that also fires when the caller goes away. */
export function withSignal(
  custom: ExtraContext<object> | undefined,
  base: ExtraContext<object>,
  caller: Caller,
): object {
  let signal: AbortSignal | undefined;
  const signalOf = (): AbortSignal => {
    const own = custom?.signal ?? base.signal;
    signal ??= own ? joinSignals([own, caller.signal]).signal : caller.signal;
    return signal;
  };
  return Object.defineProperty({ [SIGNAL_OF]: signalOf, ...custom }, "signal", SIGNAL);
}
