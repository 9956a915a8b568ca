import { adaptBody } from "../body/adapt_body.ts";
import type { Fetch } from "../config.ts";
import { isObject } from "../type_guards.ts";

/**
 * Calls the user-supplied `fetch`, or else the global one. The global is looked up on every call,
 * so that a mock installed later is used, and it only receives a body that it can send intact.
 */
export function callFetch<Input>(
  supplied: Fetch<Input> | undefined,
  input: Input,
  init: RequestInit,
): ReturnType<Fetch> {
  if (supplied && supplied !== globalThis.fetch) return supplied(input, init);
  if (!isObject(init.body)) return fetch(input as string, init);
  return adaptBody(init).then((adapted) => fetch(input as string, adapted));
}
