import { asBytes, isForeignToFetch } from "../body/foreign.ts";
import type { Fetch } from "../config.ts";
import { fault } from "../errors/fault.ts";
import { isObject, isRawBody, isStream, isWebStream } from "../kinds.ts";

/** Other clients' options, which `fetch` drops, and ours for the same job. */
const FOREIGN_KEYS = [["json", "data"], ["query", "params"], ["searchParams", "params"]] as const;

/**
 * Calls the supplied `fetch`, or else the global one, which is looked up now so that a mock installed
 * later is used. That one is first kept from what it would drop or garble.
 */
export type CallFetch = <Input>(
  supplied: Fetch<Input> | undefined,
  input: Input,
  init: RequestInit,
) => ReturnType<Fetch>;

/** A {@linkcode CallFetch} for any body. */
export const callFetch: CallFetch = (supplied, input, init) => {
  if (isSupplied(supplied)) return supplied(input, init);
  const error = garbledBodyFault(init.body);
  if (error) throw error;
  if (!isForeignToFetch(init.body)) return callFetchAsIs(supplied, input, init);
  return asBytes(init).then((converted) => callFetchAsIs(supplied, input, converted));
};

/** A {@linkcode CallFetch} for a body that every `fetch` can send. */
export const callFetchAsIs: CallFetch = (supplied, input, init) => {
  if (isSupplied(supplied)) return supplied(input, init);
  const error = foreignKeyFault(init);
  if (error) throw error;
  return fetch(input as string, init);
};

function isSupplied<Input>(given: Fetch<Input> | undefined): given is Fetch<Input> {
  return !!given && given !== globalThis.fetch;
}

/** The error for an option that another client has and `fetch` has not, if `init` holds one. */
export function foreignKeyFault(init: RequestInit): Error | undefined {
  for (const [foreign, ours] of FOREIGN_KEYS) {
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
