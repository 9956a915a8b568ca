import type { Fetch } from "../config.ts";
import { createDetachedError } from "../errors/request_error.ts";
import { callFetch } from "../send/call_fetch.ts";
import { getContentLength, hasBody, watchBody } from "./watch_body.ts";
import {
  discardBody,
  type FetchInput,
  getMethod,
  markAsWrapper,
  type WrappedFetch,
} from "./wrapper.ts";

/**
 * Wraps `fetch` to throw a `RangeError` when a response body is larger than `bytes`, measured after
 * decompression. A 2xx response whose `Content-Length` is too large is rejected without being read.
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
  const createSizeError = (): Error =>
    createDetachedError({ state: `the response's body is larger than ${bytes} bytes` }, RangeError);
  return markAsWrapper(next, async (input, init = {}) => {
    const response = await callFetch(next, input, init);
    if (!hasBody(response, getMethod(input, init))) return response;
    // Return an error response even if it is too large, since `retry` and `HTTPError` need its
    // status. The limit still applies when its body is read.
    if (response.ok && (getContentLength(response) ?? 0) > bytes) {
      discardBody(response);
      throw createSizeError();
    }
    return watchBody(response, (loaded) => {
      if (loaded > bytes) throw createSizeError();
    });
  });
}
