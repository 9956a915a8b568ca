import { logError, type OnError } from "./on_error.ts";
import type { HandlerSettings } from "./request_scope.ts";
import { SlowCalls } from "./slow_calls.ts";

/** The options that `serve` and `serveRest` share, in their runtime (type-erased) shape. */
export interface SharedOptions extends Partial<Pick<HandlerSettings, "context" | "serializer">> {
  readonly maxBytes?: number | undefined;
  readonly onError?: OnError | undefined;
}

/** Applies the defaults, and throws for an invalid limit. */
export function createSettings(
  { context, serializer, maxBytes = 1024 * 1024, onError = logError }: SharedOptions,
): HandlerSettings & { readonly maxBytes: number } {
  if (!(maxBytes >= 0)) {
    throw new RangeError(`Cannot limit bodies to ${maxBytes} bytes: give 0 or more`);
  }
  const slowCalls = SlowCalls.createIfNeeded();
  return { context, serializer, maxBytes, onError, decoder: new TextDecoder(), slowCalls };
}
