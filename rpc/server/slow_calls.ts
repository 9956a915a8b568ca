import type { DisconnectWatcher } from "./common/disconnect_watcher.ts";

const WATCH_AFTER_MS = 5;

/**
 * Starts to watch for a disconnect once a call has run for a few milliseconds. Deno 2.9 reports one only
 * some time after `request.signal` is first read, so without this, an endpoint that first checks
 * `ctx.signal.aborted` after slow work would see `false`.
 *
 * The calls share one timer. On loopback, a timer for each took about 14% more CPU for a call, and
 * watching every call from its start about 39% more.
 */
export class SlowCalls {
  /** The unfinished calls that have started since the timer last ran. */
  readonly #running: Set<DisconnectWatcher> = new Set();
  #isTimerSet = false;

  /** Returns `undefined` on every runtime except Deno. */
  static createIfNeeded(): SlowCalls | undefined {
    return globalThis.navigator?.userAgent?.startsWith("Deno/") ? new SlowCalls() : undefined;
  }

  add(watcher: DisconnectWatcher): void {
    this.#running.add(watcher);
    if (this.#isTimerSet) return;
    this.#isTimerSet = true;
    const timer = setTimeout(() => {
      this.#isTimerSet = false;
      for (const running of this.#running) running.watch();
      this.#running.clear();
    }, WATCH_AFTER_MS);
    (timer as { unref?(): void }).unref?.();
  }

  delete(watcher: DisconnectWatcher): void {
    this.#running.delete(watcher);
  }
}
