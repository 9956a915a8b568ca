import type { Fetch } from "../config.ts";
import { callFetch } from "../send/call_fetch.ts";
import { type FetchInput, markAsWrapper, type WrappedFetch } from "./wrapper.ts";

/**
 * Creates a `fetch` wrapper that composes with `retry` and the others. `send` calls `next`, or else
 * the global `fetch` with a body that it supports. Your wrapper must forward any options that it
 * does not recognize.
 *
 * @example
 * ```ts
 * import { type Fetch, wrapFetch } from "@hulla/api-request";
 *
 * const uncached = (next?: Fetch) =>
 *   wrapFetch(next, (url, init, send) => send(url, { ...init, cache: "no-store" }));
 * await (await uncached()("data:,hello")).text(); // "hello"
 * ```
 */
export function wrapFetch<Input extends FetchInput = FetchInput>(
  next: Fetch<Input> | undefined,
  wrapper: (
    input: Input,
    init: RequestInit,
    send: (input: Input, init: RequestInit) => Promise<Response>,
  ) => Promise<Response>,
): WrappedFetch<Input> {
  const send = async (input: Input, init: RequestInit): Promise<Response> =>
    await callFetch(next, input, init);
  return markAsWrapper(next, async (input, init = {}) => await wrapper(input, init, send));
}
