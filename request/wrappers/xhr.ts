// `fetch` implemented with `XMLHttpRequest`, the only browser API that reports upload progress.
import { isStreamType } from "../media_types.ts";
import { getAbortReason } from "../send/abortable.ts";
import type { Progress } from "./progress.ts";

/** The parts of `XMLHttpRequest` that are used here. Deno's own types have none. */
interface XHR extends EventTarget {
  readonly upload: EventTarget;
  readonly readyState: number;
  readonly status: number;
  readonly statusText: string;
  readonly responseURL: string;
  readonly response: unknown;
  responseType: string;
  withCredentials: boolean;
  open(method: string, url: string): void;
  setRequestHeader(name: string, value: string): void;
  getAllResponseHeaders(): string;
  send(body: unknown): void;
  abort(): void;
}

const HEADERS_RECEIVED = 2;

/**
 * Whether `XMLHttpRequest` can honour a request's options for credentials, CORS, redirects, the
 * referrer, integrity and keep-alive.
 */
export function canUseXHR(init: RequestInit): boolean {
  const { credentials, mode = "cors", redirect = "follow", referrer = "about:client" } = init;
  return credentials !== "omit" && mode === "cors" && redirect === "follow" &&
    referrer === "about:client" && !init.referrerPolicy && !init.integrity && !init.keepalive;
}

/**
 * Sends a request. Resolves once the whole response has arrived, or for a stream of items, as soon
 * as its headers have.
 */
export function sendWithXHR(
  url: string,
  { method = "GET", headers, body, credentials, signal }: RequestInit,
  onProgress: (progress: Progress) => void,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    const xhr: XHR = new (Reflect.get(globalThis, "XMLHttpRequest"))();
    let itemStream: ReadableStreamDefaultController<Uint8Array> | undefined;
    const fail = (error: unknown): void => {
      reject(error);
      itemStream?.error(error);
      xhr.abort();
    };
    /** Adds a listener that fails the request if it throws. */
    const on = (
      target: EventTarget,
      type: string,
      listener: (event: ProgressEvent) => void,
    ): void =>
      target.addEventListener(type, (event) => {
        try {
          listener(event as ProgressEvent);
        } catch (error) {
          fail(error);
        }
      });

    on(xhr.upload, "progress", ({ loaded, total, lengthComputable }) => {
      onProgress(lengthComputable ? { loaded, total } : { loaded });
    });
    on(xhr, "readystatechange", () => {
      if (xhr.readyState !== HEADERS_RECEIVED || !globalThis.ReadableStream) return;
      // Stream only if `accept` allows it. Otherwise the response may be a file download, which
      // decoding as text would corrupt.
      const types = [
        getResponseHeaders(xhr).get("content-type") ?? "",
        new Headers(headers).get("accept"),
      ];
      if (!types.every((type) => type === null || listsStreamType(type))) return;
      resolve(toResponse(xhr, url, streamText(xhr, (controller) => itemStream = controller)));
    });
    on(xhr, "load", () => {
      if (!itemStream) resolve(toResponse(xhr, url, xhr.response as BodyInit));
    });
    // Use `fetch`'s message, which `isNetworkError` and `retry` recognize.
    on(xhr, "error", () => fail(new TypeError("Failed to fetch")));
    // The browser aborted the request, for example because the user pressed Stop. If `fail` caused
    // the abort, this has no effect.
    on(xhr, "abort", () => fail(new TypeError("Failed to fetch")));

    try {
      xhr.open(method, url);
    } catch (cause) {
      throw new TypeError((cause as Error).message, { cause });
    }
    // Prefer "arraybuffer": after "blob", Chromium exposes no data until the end, even if the type
    // is changed to "text". React Native, which has no streams, needs "blob", because its
    // `Response` can only read text from one.
    xhr.responseType = "ReadableStream" in globalThis ? "arraybuffer" : "blob";
    xhr.withCredentials = credentials === "include";
    new Headers(headers).forEach((value, name) => xhr.setRequestHeader(name, value));
    xhr.send(body);
    const onAbort = (): void => fail(getAbortReason(signal!));
    signal?.addEventListener("abort", onAbort);
    on(xhr, "loadend", () => signal?.removeEventListener("abort", onAbort));
  });
}

/** Whether a header's comma-separated media types include a stream of items. */
function listsStreamType(header: string): boolean {
  return header.split(",").some((type) => isStreamType(type.trim()));
}

/**
 * Streams the response as text, the only type that `XMLHttpRequest` exposes before it is complete.
 */
function streamText(
  xhr: XHR,
  onStart: (controller: ReadableStreamDefaultController<Uint8Array>) => void,
): ReadableStream<Uint8Array> {
  xhr.responseType = "text";
  return new ReadableStream({
    start(controller): void {
      onStart(controller);
      let offset = 0;
      const enqueueNewText = (): void => {
        const text = (xhr.response as string).slice(offset);
        offset += text.length;
        if (text) controller.enqueue(new TextEncoder().encode(text));
      };
      xhr.addEventListener("progress", enqueueNewText);
      xhr.addEventListener("load", () => {
        enqueueNewText();
        controller.close();
      });
    },
    cancel: () => xhr.abort(),
  });
}

function getResponseHeaders(xhr: XHR): Headers {
  const headers = new Headers();
  for (const line of xhr.getAllResponseHeaders().split("\r\n")) {
    const colon = line.indexOf(":");
    if (colon > 0) headers.append(line.slice(0, colon), line.slice(colon + 1).trim());
  }
  return headers;
}

function toResponse(xhr: XHR, url: string, body: BodyInit): Response {
  const { status, statusText, responseURL } = xhr;
  const init = { status: Math.min(status, 599), statusText, headers: getResponseHeaders(xhr) };
  const response = new Response([204, 205, 304].includes(status) ? null : body, init);
  const requestedURL = new URL(url, responseURL).href.split("#")[0];
  // The `Response` constructor cannot set `url`, `redirected` or a status above 599.
  return Object.defineProperties(response, {
    status: { value: status },
    url: { value: responseURL },
    redirected: { value: responseURL !== requestedURL },
  });
}
