import type { Fetch } from "../config.ts";
import { isRequest, isWebStream } from "../type_guards.ts";

/** The first argument of `fetch`. */
export type FetchInput = string | URL | Request;

/**
 * A wrapped `fetch`, which accepts the same input as the one that it wraps.
 *
 * The `object &` is needed for inference. TypeScript defers a generic call that returns a plain
 * function type, and would then fail to infer an inline context that contains the call.
 */
export type WrappedFetch<Input = FetchInput> =
  & object
  & ((input: Input, init?: RequestInit) => Promise<Response>);

/**
 * Marks `wrapper` as forwarding unknown options to `next`, so that send/foreign_options.ts can see
 * which `fetch` is at the end of the chain.
 */
export function markAsWrapper<Input>(
  next: Fetch<Input> | undefined,
  wrapper: (input: Input, init?: RequestInit) => Promise<Response>,
): WrappedFetch<Input> {
  return Object.defineProperty(wrapper, "~next", { value: next });
}

/** Returns the HTTP method of a `fetch` call, in upper case. */
export function getMethod(input: FetchInput, init: RequestInit): string {
  return (init.method ?? (isRequest(input) ? input.method : "GET")).toUpperCase();
}

/** Cancels a response body that will not be read, to release its connection. */
export function discardBody({ body }: Response): void {
  // Ignore errors: the body is not needed.
  if (isWebStream(body)) body.cancel().catch(() => {});
}
