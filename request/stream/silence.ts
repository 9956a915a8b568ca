/** Times the waits for a stream's bytes. */
export interface Silence {
  begin(): void;
  end(): void;
  /** For good. */
  stop(): void;
}

/** Calls `onSilence` if a wait lasts `ms`. One timer serves many waits, since setting one for each is slow. */
export function watchSilence(ms: number, onSilence: () => void): Silence {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let waitingSince: number | undefined;

  function check(): void {
    timer = undefined;
    if (waitingSince === undefined) return;
    const left = waitingSince + ms - Date.now();
    if (left > 0) timer = setTimeout(check, Math.min(left, ms));
    else onSilence();
  }
  return {
    begin(): void {
      waitingSince = Date.now();
      timer ??= setTimeout(check, ms);
    },
    end: () => waitingSince = undefined,
    stop: () => clearTimeout(timer),
  };
}
