import type { Fetch } from "../config.ts";
import { callFetch } from "../send/call_fetch.ts";
import { getContentLength, hasBody, watchBody } from "./watch_body.ts";
import { type FetchInput, getMethod, markAsWrapper, type WrappedFetch } from "./wrapper.ts";

/** The progress of a download or an upload. */
export interface Progress {
  /** The number of bytes transferred so far. A download is measured after decompression. */
  readonly loaded: number;
  /**
   * The total number of bytes, if known. It is absent for a stream and for a compressed download.
   */
  readonly total?: number;
}

/**
 * Wraps `fetch` to report download progress as each chunk of the response body is read. It does not
 * buffer the body.
 *
 * @example
 * ```ts
 * import { progress } from "@hulla/api-request";
 *
 * const watched = progress(({ loaded }) => console.log(`${loaded} bytes`));
 * await (await watched("data:,hello")).text(); // logs "5 bytes"
 * ```
 */
export function progress<Input extends FetchInput = FetchInput>(
  onProgress: (progress: Progress) => void,
  next?: Fetch<Input>,
): WrappedFetch<Input> {
  return markAsWrapper(next, async (input, init = {}) => {
    const response = await callFetch(next, input, init);
    if (!hasBody(response, getMethod(input, init))) return response;
    const total = getContentLength(response);
    return watchBody(response, (loaded) => {
      // Browsers hide Content-Encoding on cross-origin responses, so `total` may turn out to be the
      // compressed size.
      onProgress(total !== undefined && loaded <= total ? { loaded, total } : { loaded });
    });
  });
}
