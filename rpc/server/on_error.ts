import { isThenable } from "@hulla/api/adapter";
import { waitAtMost } from "./common/wait_at_most.ts";

/** A call that was answered with a 500. */
export interface FailedCall<CTX = object> {
  /** The request, whose body may have been read. */
  readonly request: Request;
  /** The router's name. It is empty if a whole batch has failed, before its calls were read. */
  readonly routerName: string;
  /** The endpoint's name, or `"$batch"` in that case. */
  readonly route: string;
  /** The router's context with what the handler's `context` gave, unless that is what failed. */
  readonly context?: CTX | undefined;
}

/**
 * The handler's `onError`. It is a method, so that a config for one router is still a config for any.
 * @internal
 */
export type OnError<CTX = object> = {
  handle(error: unknown, call: FailedCall<CTX>): unknown;
}["handle"];

/** Some hosts freeze once they have answered, so the answer waits this many milliseconds for `onError`. */
const ON_ERROR_TIMEOUT_MS = 1000;

/** Tells `onError` of an error, unless the caller's leaving caused it. It never rejects. */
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
    // There is nobody left to tell.
  }
}

/** Whatever was given the signal throws its reason, an `AbortError` of its own, or either as a cause. */
function isCausedByDisconnect(error: unknown, { aborted, reason }: AbortSignal): boolean {
  if (!aborted) return false;
  const chain = new Set([error]);
  for (const link of chain) {
    const { name, cause } = Object(link);
    if (link === reason || name === "AbortError") return true;
    if (cause !== undefined) chain.add(cause);
  }
  return false;
}

/** The default `onError`. */
export function logError(error: unknown, { routerName, route }: FailedCall): void {
  console.error(`The call to "${route}" on router "${routerName}" failed:`, error);
}
