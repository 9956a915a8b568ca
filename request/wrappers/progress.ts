import type { Fetch } from "../config.ts";
import { callFetch } from "../send/call_fetch.ts";
import { announcedSize, hasBody, watchBody } from "./watch_body.ts";
import { type FetchInput, methodOf, type WrappedFetch, wrapping } from "./wrapper.ts";

/** How much of a body has been downloaded, or uploaded. */
export interface Progress {
  /** The bytes so far. Those of a download are counted after decompression. */
  readonly loaded: number;
  /** The bytes in all, where that is known: not for a stream, nor for a download that is compressed. */
  readonly total?: number;
}

/**
 * Wraps `fetch` to report each chunk of a response's body as it is read, in constant memory.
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
  return wrapping(next, async (input, init = {}) => {
    const response = await callFetch(next, input, init);
    if (!hasBody(response, methodOf(input, init))) return response;
    const total = announcedSize(response);
    return watchBody(response, (loaded) => {
      // Across origins a browser hides Content-Encoding, so the total can turn out to be wrong.
      onProgress(total !== undefined && loaded <= total ? { loaded, total } : { loaded });
    });
  });
}
