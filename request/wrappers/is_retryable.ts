import { getMessageParts } from "../errors/request_error.ts";
import { isConnectionError, isNetworkError } from "../errors/network_error.ts";
import { TimeoutError } from "../errors/timeout_error.ts";

/** Whether an error may be transient, so that retrying the request could succeed. */
export function isRetryable(error: unknown, url: string, init: RequestInit): boolean {
  if (error instanceof TimeoutError) return true;
  if (isConnectionError(error)) return isNetworkError(error);
  // A custom `fetch` may use any message for a network error, so retry every TypeError that is not
  // known to come from an invalid request.
  return error instanceof TypeError && !getMessageParts(error) &&
    !isInvalidRequestError(error, url, init);
}

/**
 * Whether an error means that the request itself is invalid: `new Request()` throws the same error
 * for it.
 */
function isInvalidRequestError(error: TypeError, url: string, init: RequestInit): boolean {
  // Bun's `fetch` and `Request` use different messages for the same problem, so check the code.
  if (`${Reflect.get(error, "code")}`.startsWith("ERR_INVALID_")) return true;
  try {
    if (globalThis.Request) new Request(url, { ...init, signal: null });
    return false;
  } catch (validationError) {
    return getReason(validationError as Error) === getReason(error);
  }
}

/** Strips the prefix in which browsers name the function that failed, up to the colon. */
function getReason({ message }: Error): string {
  return message.slice(message.indexOf(": ") + 1);
}
