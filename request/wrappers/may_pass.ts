import { faultOf } from "../errors/fault.ts";
import { isConnectionFailure, isNetworkError } from "../errors/network_error.ts";
import { TimeoutError } from "../errors/timeout_error.ts";

/** Whether another attempt at a request could end otherwise than with this error. */
export function mayPass(error: unknown, url: string, init: RequestInit): boolean {
  if (error instanceof TimeoutError) return true;
  if (isConnectionFailure(error)) return isNetworkError(error);
  // Another `fetch` may word its TypeError for the network in any way, so mistakes are ruled out.
  return error instanceof TypeError && !faultOf(error) && !isRefusalOf(error, url, init);
}

/** Whether an error is what the platform says of this request whatever the network does. */
function isRefusalOf(error: TypeError, url: string, init: RequestInit): boolean {
  // Bun's `fetch` and its `Request` word the same mistake differently.
  if (`${Reflect.get(error, "code")}`.startsWith("ERR_INVALID_")) return true;
  try {
    if (globalThis.Request) new Request(url, { ...init, signal: null });
    return false;
  } catch (refusal) {
    return reasonIn(refusal as Error) === reasonIn(error);
  }
}

/** A browser starts the message with the function that failed, and a colon. */
function reasonIn({ message }: Error): string {
  return message.slice(message.indexOf(": ") + 1);
}
