import { fitToFetch } from "../body/fit_to_fetch.ts";
import type { Fetch } from "../config.ts";
import { isObject } from "../kinds.ts";

/**
 * Calls the supplied `fetch`, or else the global one, which is looked up now so that a mock installed
 * later is used.
 */
export type CallFetch = <Input>(
  supplied: Fetch<Input> | undefined,
  input: Input,
  init: RequestInit,
) => ReturnType<Fetch>;

/** A {@linkcode CallFetch} for any body. It keeps the global `fetch` from one that it would garble. */
export const callFetch: CallFetch = (supplied, input, init) => {
  const isSupplied = supplied && supplied !== globalThis.fetch;
  if (isSupplied || !isObject(init.body)) return callFetchAsIs(supplied, input, init);
  return fitToFetch(init).then((fitted) => fetch(input as string, fitted));
};

/** A {@linkcode CallFetch} for a body that every `fetch` can send. */
export const callFetchAsIs: CallFetch = (supplied, input, init) =>
  supplied ? supplied(input, init) : fetch(input as string, init);
