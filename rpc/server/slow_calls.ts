import type { DisconnectWatcher } from "./common/disconnect_watcher.ts";

const WATCH_AFTER_MS = 5;

/**
 * Deno learns of a caller's leaving only a moment after `request.signal` is first read. So there, calls
 * that are still running after a few milliseconds are watched, in case their endpoints ask later. They
 * share one timer, since a timer each would add a tenth to a call's time.
 */
export class SlowCalls {
  /** Those that have started since the timer last fired. They are few, and a list is quicker than a set. */
  readonly #running: DisconnectWatcher[] = [];
  #isTimerSet = false;

  /** There is one only where it is needed. */
  static createIfNeeded(): SlowCalls | undefined {
    return globalThis.navigator?.userAgent?.startsWith("Deno/") ? new SlowCalls() : undefined;
  }

  add(watcher: DisconnectWatcher): void {
    this.#running.push(watcher);
    if (this.#isTimerSet) return;
    this.#isTimerSet = true;
    const timer = setTimeout(() => {
      this.#isTimerSet = false;
      for (const watcher of this.#running.splice(0)) watcher.watch();
    }, WATCH_AFTER_MS);
    (timer as { unref?(): void }).unref?.();
  }

  delete(watcher: DisconnectWatcher): void {
    const index = this.#running.lastIndexOf(watcher);
    if (index < 0) return;
    this.#running[index] = this.#running.at(-1)!;
    this.#running.pop();
  }
}
