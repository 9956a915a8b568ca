import type { Fetch } from "../config.ts";
import { isRequest, isStream } from "../type_guards.ts";
import { isBodylessMethod } from "../plan.ts";
import { throwIfAborted } from "../send/abortable.ts";
import { measureBody, sendWithProgress } from "./upload_stream.ts";
import type { Progress } from "./progress.ts";
import { wrapFetch } from "./wrap_fetch.ts";
import type { FetchInput, WrappedFetch } from "./wrapper.ts";
import { canUseXHR, sendWithXHR } from "./xhr.ts";

/**
 * Wraps `fetch` to report upload progress. In a browser it sends the request with `XMLHttpRequest`,
 * the only API that reports the bytes actually sent, so make it the innermost wrapper:
 * `retry({}, uploadProgress(show))`.
 *
 * @example
 * ```ts
 * import { uploadProgress } from "@hulla/api-request";
 *
 * const server = async (url: string, init: RequestInit) => new Response(await new Request(url, init).text());
 * const watched = uploadProgress(({ loaded, total }) => console.log(`${loaded} of ${total}`), server);
 * await watched("https://shop.example/notes", { method: "POST", body: "hello" }); // logs "5 of 5"
 * ```
 */
export function uploadProgress<Input extends FetchInput = FetchInput>(
  onProgress: (progress: Progress) => void,
  next?: Fetch<Input>,
): WrappedFetch<Input> {
  return wrapFetch(next, async (input, originalInit, send) => {
    const init = isRequest(input) ? await requestToInit(input, originalInit) : originalInit;
    if (init.body === undefined || init.body === null) return await send(input, originalInit);
    throwIfAborted(init.signal);

    const isInBrowser = "XMLHttpRequest" in globalThis;
    if (isStream(init.body) || (!isInBrowser && !init.keepalive)) {
      return await sendWithProgress(init, onProgress, (counted) => send(input, counted));
    }
    const url = isRequest(input) ? input.url : `${input}`;
    const isGlobalFetch = !next || next === globalThis.fetch;
    if (isInBrowser && isGlobalFetch && canUseXHR(init)) {
      return await sendWithXHR(url, init, onProgress);
    }

    // This request needs `fetch`, which reports no progress, so report once when the response
    // arrives.
    const total = measureBody(init.body)?.size;
    const response = await send(input, init);
    if (total !== undefined) onProgress({ loaded: total, total });
    return response;
  });
}

/** Returns a `Request`'s options and body as a `RequestInit`, overridden by `init`. */
async function requestToInit(request: Request, init: RequestInit): Promise<RequestInit> {
  const { method, headers, signal, credentials, integrity, keepalive, mode, redirect } = request;
  const hasBody = !init.body && !isBodylessMethod(method);
  const requestBody = hasBody ? await request.clone().blob() : undefined;
  const body = init.body ?? (requestBody?.size ? requestBody : null);
  return {
    method,
    headers,
    signal,
    credentials,
    integrity,
    keepalive,
    mode,
    redirect,
    ...init,
    body,
  };
}
