import { asBytes, isForeignToFetch } from "../body/foreign.ts";
import type { Fetch } from "../config.ts";
import { fault } from "../explain.ts";
import { isObject, isRawBody, isStream, isWebStream } from "../kinds.ts";

/** Other clients' options, which `fetch` drops, and ours for the same job. */
const FOREIGN_KEYS = { json: "data", query: "params", searchParams: "params" };

/**
 * Calls the supplied `fetch`, or else the global one, which is looked up now so that a mock installed
 * later is used. That one is first kept from what it would drop or garble.
 */
export function callFetch<Input>(
  supplied: Fetch<Input> | undefined,
  input: Input,
  init: RequestInit,
): ReturnType<Fetch> {
  if (supplied && supplied !== globalThis.fetch) return supplied(input, init);
  const error = foreignKeyFault(init) ?? garbledBodyFault(init.body);
  if (error) throw error;
  if (!isForeignToFetch(init.body)) return fetch(input as string, init);
  return asBytes(init).then((converted) => fetch(input as string, converted));
}

/** The error for an option that another client has and `fetch` has not, if `init` holds one. */
export function foreignKeyFault(init: RequestInit): Error | undefined {
  for (const [foreign, ours] of Object.entries(FOREIGN_KEYS)) {
    if (Reflect.get(init, foreign) === undefined) continue;
    return fault({ state: `fetch would drop "${foreign}"; use "${ours}"` });
  }
}

/** The error for a body that `fetch` does not know, and would send as `[object ...]`. */
function garbledBodyFault(body: unknown): Error | undefined {
  if (!isObject(body)) return;
  const isGarbled = isStream(body)
    ? !canSendStream(body)
    : !isRawBody(body) && `${body}`.startsWith("[object ");
  if (isGarbled) return fault({ state: `this fetch would send the body as "${body}"` });
}

/** Tries an empty stream of the same kind. One that is taken for text gets a content type. */
function canSendStream(body: unknown): boolean {
  if (!globalThis.Request) return true;
  const empty = isWebStream(body) ? new ReadableStream() : { async *[Symbol.asyncIterator]() {} };
  const init = { method: "POST", body: empty, duplex: "half" } as RequestInit;
  return !new Request("http://localhost", init).headers.has("content-type");
}
