import type { Fetch } from "../config.ts";
import { fault } from "../errors/fault.ts";
import { callFetch } from "../send/call_fetch.ts";
import { announcedSize, hasBody, watchBody } from "./watch_body.ts";
import { discard, type FetchInput, methodOf, type WrappedFetch, wrapping } from "./wrapper.ts";

/**
 * Wraps `fetch` to refuse a response whose body is larger than `bytes`, with a `RangeError`.
 * It counts the bytes after decompression. A 2xx whose `Content-Length` is too large is refused at once.
 *
 * @example
 * ```ts
 * import { maxSize } from "@hulla/api-request";
 *
 * const limited = maxSize(1_000_000);
 * await (await limited("data:,hello")).text(); // "hello"
 * ```
 */
export function maxSize<Input extends FetchInput = FetchInput>(
  bytes: number,
  next?: Fetch<Input>,
): WrappedFetch<Input> {
  if (!(bytes >= 0)) throw new RangeError(`Cannot limit bodies to ${bytes} bytes: give 0 or more`);
  const tooLarge = (): Error =>
    fault({ state: `the response's body is larger than ${bytes} bytes` }, RangeError);
  return wrapping(next, async (input, init = {}) => {
    const response = await callFetch(next, input, init);
    if (!hasBody(response, methodOf(input, init))) return response;
    // A failure keeps its status, for `retry` or an `HTTPError`, and is cut off as it is read.
    if (response.ok && (announcedSize(response) ?? 0) > bytes) {
      discard(response);
      throw tooLarge();
    }
    return watchBody(response, (loaded) => {
      if (loaded > bytes) throw tooLarge();
    });
  });
}
