import type { ExtraContext } from "@hulla/api";
import { joinSignals } from "@hulla/api/adapter";

/** Where a context keeps the function that makes its signal. */
const SIGNAL_OF: unique symbol = /* @__PURE__ */ Symbol();

// A getter, since the signal costs time to make, and Deno aborts it even after a successful answer.
// Every call shares the one function: a new one each time would make each context a slow dictionary.
const SIGNAL: PropertyDescriptor = { get: readSignal, enumerable: true, configurable: true };

function readSignal(this: { [SIGNAL_OF](): AbortSignal }): AbortSignal {
  return this[SIGNAL_OF]();
}

/** What the handler's `context` gave, with a signal that also fires when the caller goes away. */
export function withSignal(
  custom: ExtraContext<object> | undefined,
  base: ExtraContext<object>,
  request: Request,
): object {
  let signal: AbortSignal | undefined;
  const signalOf = (): AbortSignal => {
    const own = custom?.signal ?? base.signal;
    signal ??= own ? joinSignals([own, request.signal]).signal : request.signal;
    return signal;
  };
  return Object.defineProperty({ [SIGNAL_OF]: signalOf, ...custom }, "signal", SIGNAL);
}
