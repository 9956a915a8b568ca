import { isThenable } from "@hulla/api/adapter";

/** A call that was answered with a 500. */
export interface FailedCall<CTX = object> {
  /** The request, whose body may have been read. */
  readonly request: Request;
  /** The router's name. */
  readonly routerName: string;
  /** The endpoint's name. */
  readonly route: string;
  /** The router's context with what the handler's `context` gave, unless that is what failed. */
  readonly context?: CTX | undefined;
}

/** The handler's `onError`. */
export type OnError = (error: unknown, call: FailedCall) => unknown;

/** Some hosts freeze once they have answered, so the answer waits this many milliseconds for `onError`. */
const PATIENCE = 1000;

/** Tells `onError` of an error, unless the caller's leaving caused it. It never rejects. */
export async function report(error: unknown, call: FailedCall, onError: OnError): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    if (isFromLeaving(error, call.request.signal)) return;
    const pending = onError(error, call);
    if (!isThenable(pending)) return;
    await Promise.race([pending, new Promise((done) => timer = setTimeout(done, PATIENCE))]);
  } catch {
    // There is nobody left to tell.
  } finally {
    clearTimeout(timer);
  }
}

/** Whatever was given the signal throws its reason, an `AbortError` of its own, or either as a cause. */
function isFromLeaving(error: unknown, { aborted, reason }: AbortSignal): boolean {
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
export function log(error: unknown, { routerName, route }: FailedCall): void {
  console.error(`The call to "${route}" on router "${routerName}" failed:`, error);
}
