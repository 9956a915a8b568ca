import type { Fetch } from "../config.ts";
import { isRequest, isWebStream } from "../kinds.ts";

/** What `fetch` takes as its first argument. */
export type FetchInput = string | URL | Request;

/**
 * What a wrapper returns: a `fetch` that takes the same input as the one that it wraps. The compiler
 * puts off a generic call that returns a bare function type, and would then miss the type of an inline
 * context that holds one; hence `object`.
 */
export type WrappedFetch<Input = FetchInput> =
  & object
  & ((input: Input, init?: RequestInit) => Promise<Response>);

/** Marks `wrapper` as one of ours, which hands a request's options on to `next` unread. */
export function wrapping<Input>(
  next: Fetch<Input> | undefined,
  wrapper: (input: Input, init?: RequestInit) => Promise<Response>,
): WrappedFetch<Input> {
  return Object.defineProperty(wrapper, "~next", { value: next });
}

/** The method of a call to `fetch`, upper-cased. */
export function methodOf(input: FetchInput, init: RequestInit): string {
  return (init.method ?? (isRequest(input) ? input.method : "GET")).toUpperCase();
}

/** Releases the connection of a response that nobody will read. */
export function discard({ body }: Response): void {
  // It may have failed already, which is of no interest any more.
  if (isWebStream(body)) body.cancel().catch(() => {});
}
