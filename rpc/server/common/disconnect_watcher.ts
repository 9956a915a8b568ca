import type { ExtraContext } from "@hulla/api";
import { joinSignals } from "@hulla/api/adapter";

/** Provides a signal that aborts if the client disconnects before the response is complete. */
export class DisconnectWatcher {
  readonly #request: Request;
  #controller: AbortController | undefined;
  #requestSignal: AbortSignal | undefined;
  #isStopped = false;

  constructor(request: Request) {
    this.#request = request;
  }

  /** Aborts when the client disconnects, but only after `watch` has been called. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  /**
   * Subscribes to `request.signal`. This is deferred because runtimes create that signal on first
   * access, which is slow.
   */
  watch(): void {
    if (this.#requestSignal || this.#isStopped) return;
    this.#requestSignal = this.#request.signal;
    if (this.#requestSignal.aborted) this.handleEvent();
    else this.#requestSignal.addEventListener("abort", this);
  }

  /** The `abort` listener for `request.signal`. */
  handleEvent(): void {
    this.abort(this.#requestSignal!.reason);
  }

  /** Aborts `signal`. */
  abort(reason?: unknown): void {
    this.#controller ??= new AbortController();
    this.#controller.abort(reason);
  }

  /** Unsubscribes. Deno 2 aborts `request.signal` even after a successful response. */
  stop(): void {
    this.#isStopped = true;
    this.#requestSignal?.removeEventListener("abort", this);
  }
}

/**
 * Copies the request's context, and adds a lazy `signal` that aborts when the client disconnects or
 * when the user-supplied signal, if any, aborts.
 */
export function createContextWithSignal(
  requestContext: ExtraContext<object> | undefined,
  routerContext: ExtraContext<object>,
  watcher: DisconnectWatcher,
  shouldWatchOnRead: boolean,
): { readonly signal: AbortSignal } {
  let signal: AbortSignal | undefined;
  return {
    ...requestContext,
    get signal(): AbortSignal {
      if (shouldWatchOnRead) watcher.watch();
      const userSignal = requestContext?.signal ?? routerContext.signal;
      signal ??= userSignal ? joinSignals([userSignal, watcher.signal]).signal : watcher.signal;
      return signal;
    },
  };
}
