// `fetch` by `XMLHttpRequest`, which is a browser's only way to tell how much of an upload has left.
import { isStreamType } from "../media_types.ts";
import { reasonOf } from "../send/abortable.ts";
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

/** Whether `XMLHttpRequest` would honour all that a request says about where it may go, and with what. */
export function canGoByXHR(init: RequestInit): boolean {
  const { credentials, mode = "cors", redirect = "follow", referrer = "about:client" } = init;
  return credentials !== "omit" && mode === "cors" && redirect === "follow" &&
    referrer === "about:client" && !init.referrerPolicy && !init.integrity && !init.keepalive;
}

/** Gives the response once it has all come, or at its headers if it is a stream of items. */
export function sendByXHR(
  url: string,
  { method = "GET", headers, body, credentials, signal }: RequestInit,
  onProgress: (progress: Progress) => void,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    const xhr: XHR = new (Reflect.get(globalThis, "XMLHttpRequest"))();
    let items: ReadableStreamDefaultController<Uint8Array> | undefined;
    const fail = (error: unknown): void => {
      reject(error);
      items?.error(error);
      xhr.abort();
    };
    /** Whatever a listener throws fails the request. */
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
      // One that was not asked for may be a file, whose bytes must stay as they are.
      const types = [headersOf(xhr).get("content-type") ?? "", new Headers(headers).get("accept")];
      if (!types.every((type) => type === null || listsStreamType(type))) return;
      resolve(responseOf(xhr, url, textAsItComes(xhr, (controller) => items = controller)));
    });
    on(xhr, "load", () => {
      if (!items) resolve(responseOf(xhr, url, xhr.response as BodyInit));
    });
    // In the words of `fetch`, by which `isNetworkError` and `retry` know it.
    on(xhr, "error", () => fail(new TypeError("Failed to fetch")));
    // The browser's own doing, as when the user presses Stop, unless it has failed already.
    on(xhr, "abort", () => fail(new TypeError("Failed to fetch")));

    try {
      xhr.open(method, url);
    } catch (cause) {
      throw new TypeError((cause as Error).message, { cause });
    }
    // Chromium gives nothing of a blob until its end, even if the type then changes. React Native's
    // `Response`, which has no streams, reads text from a blob alone.
    xhr.responseType = "ReadableStream" in globalThis ? "arraybuffer" : "blob";
    xhr.withCredentials = credentials === "include";
    new Headers(headers).forEach((value, name) => xhr.setRequestHeader(name, value));
    xhr.send(body);
    const onAbort = (): void => fail(reasonOf(signal!));
    signal?.addEventListener("abort", onAbort);
    on(xhr, "loadend", () => signal?.removeEventListener("abort", onAbort));
  });
}

/** Whether a header's comma-separated media types include a stream of items. */
function listsStreamType(header: string): boolean {
  return header.split(",").some((type) => isStreamType(type.trim()));
}

/** Only text can be had before it has all come. */
function textAsItComes(
  xhr: XHR,
  onStart: (controller: ReadableStreamDefaultController<Uint8Array>) => void,
): ReadableStream<Uint8Array> {
  xhr.responseType = "text";
  return new ReadableStream({
    start(controller): void {
      onStart(controller);
      let taken = 0;
      const takeMore = (): void => {
        const text = (xhr.response as string).slice(taken);
        taken += text.length;
        if (text) controller.enqueue(new TextEncoder().encode(text));
      };
      xhr.addEventListener("progress", takeMore);
      xhr.addEventListener("load", () => {
        takeMore();
        controller.close();
      });
    },
    cancel: () => xhr.abort(),
  });
}

function headersOf(xhr: XHR): Headers {
  const headers = new Headers();
  for (const line of xhr.getAllResponseHeaders().split("\r\n")) {
    const colon = line.indexOf(":");
    if (colon > 0) headers.append(line.slice(0, colon), line.slice(colon + 1).trim());
  }
  return headers;
}

function responseOf(xhr: XHR, url: string, body: BodyInit): Response {
  const { status, statusText, responseURL } = xhr;
  const init = { status: Math.min(status, 599), statusText, headers: headersOf(xhr) };
  const response = new Response([204, 205, 304].includes(status) ? null : body, init);
  const asked = new URL(url, responseURL).href.split("#")[0];
  // No constructor can set these.
  return Object.defineProperties(response, {
    status: { value: status },
    url: { value: responseURL },
    redirected: { value: responseURL !== asked },
  });
}
