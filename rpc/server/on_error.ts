import { isThenable } from "@hulla/api/adapter";
import { waitAtMost } from "../endpoint/wait_at_most.ts";

/** Describes a call that ended in a 500. It is the second argument of `onError`. */
export interface FailedCall<CTX = object> {
  /** The request. Its body may already have been read. */
  readonly request: Request;
  /** The router's name. It is empty if a whole batch failed before its calls were read. */
  readonly routerName: string;
  /** The endpoint's name, or `"$batch"` if a whole batch failed. */
  readonly route: string;
  /**
   * The router's context, merged with the result of the handler's `context`. It is `undefined` if
   * `context` itself threw, or if a whole batch failed.
   */
  readonly context?: CTX | undefined;
}

/**
 * The handler's `onError`. Method syntax makes its parameters bivariant, so that the `ServeConfig`
 * of a specific router is assignable to the general one.
 * @internal
 */
export type OnError<CTX = object> = {
  handle(error: unknown, call: FailedCall<CTX>): unknown;
}["handle"];

/** How long a response waits for `onError`. Serverless platforms may suspend once it is sent. */
const ON_ERROR_TIMEOUT_MS = 1000;

/** Passes an error to `onError`, unless a client disconnect caused it. It never rejects. */
export async function callOnError(
  error: unknown,
  call: FailedCall,
  onError: OnError,
): Promise<void> {
  try {
    if (isCausedByDisconnect(error, call.request.signal)) return;
    const pending = onError(error, call);
    if (isThenable(pending)) await waitAtMost(ON_ERROR_TIMEOUT_MS, pending);
  } catch {
    // Ignore an error from `onError` itself: there is nowhere left to report it.
  }
}

/** Aborted work throws the signal's reason, an `AbortError`, or an error with either as a cause. */
function isCausedByDisconnect(error: unknown, { aborted, reason }: AbortSignal): boolean {
  if (!aborted) return false;
  const seen = new Set<unknown>();
  let current = error;
  while (!seen.has(current)) {
    const { name, cause } = (current ?? {}) as Partial<Error>;
    if (current === reason || name === "AbortError") return true;
    if (cause === undefined) return false;
    seen.add(current);
    current = cause;
  }
  return false;
}

/** The default `onError`. */
export function logError(error: unknown, { routerName, route }: FailedCall): void {
  console.error(`The call to "${route}" on router "${routerName}" failed:`, error);
}
