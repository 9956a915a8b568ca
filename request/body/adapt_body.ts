// The global `fetch` silently stringifies a body that it does not recognize, and sends text such as
// "[object FormData]". This file converts such a body, or throws.
import { createDetachedError } from "../errors/request_error.ts";
import {
  isArrayBuffer,
  isBlob,
  isFormData,
  isNodeStream,
  isRawBody,
  isStream,
  isWebStream,
} from "../type_guards.ts";
import { type Part, toFilePart, toMultipart } from "./multipart.ts";

/**
 * Returns `init` with a body that the global `fetch` can send. Rejects if the body cannot be
 * converted.
 */
export async function adaptBody(init: RequestInit): Promise<RequestInit> {
  const { body } = init;
  if (isUnsupportedBody(body)) {
    throw createDetachedError({ state: `this fetch would send the body as "${body}"` });
  }
  const adapted = isFromOtherImplementation(body) ? await convertBodyToBytes(init) : init;
  if (!isArrayBuffer(adapted.body) || !isNativeFetch()) return adapted;
  // Node 20 consumes an ArrayBuffer as it sends it, and then cannot follow a 307 redirect. A Blob
  // can be sent again.
  const blob = await new Response(adapted.body).blob();
  // Bun gives this blob a type, which would be sent as the content type.
  return blob.type || isFromOtherImplementation(blob) ? adapted : { ...adapted, body: blob };
}

/**
 * Whether the global `fetch` looks like a test's mock, which must receive the user's body object
 * unchanged. This is a heuristic: there is no standard way to detect a mock.
 */
function isFetchMocked(): boolean {
  return fetch.name !== "fetch" || "mock" in fetch || !globalThis.Response;
}

/**
 * Whether the global `fetch` is the runtime's own. That declares one parameter, while libraries
 * such as node-fetch, which accept other kinds of body, declare two.
 */
function isNativeFetch(): boolean {
  return !isFetchMocked() && fetch.length < 2;
}

function isUnsupportedBody(body: unknown): boolean {
  if (isNodeStream(body)) return isNativeFetch() && !isStream(body);
  if (isStream(body)) return !canSendStream(body);
  return !isRawBody(body) && `${body}`.startsWith("[object ");
}

/**
 * Feature-detects streaming uploads with an empty stream of the same kind. A runtime that
 * stringifies the stream also sets a content type.
 */
function canSendStream(body: unknown): boolean {
  if (!globalThis.Request) return true;
  const empty = isWebStream(body) ? new ReadableStream() : { async *[Symbol.asyncIterator]() {} };
  // Test `Request`, not `Response`: a browser may accept streams there and still not upload them.
  const init = { method: "POST", body: empty, duplex: "half" } as RequestInit;
  return !new Request("http://localhost", init).headers.has("content-type");
}

/**
 * Whether a `Blob` or `FormData` comes from an implementation that `fetch` does not recognize.
 * Under Vitest with jsdom, those classes are jsdom's while `fetch` is Node's.
 */
function isFromOtherImplementation(body: unknown): boolean {
  if (isFetchMocked() || isNodeStream(body) || (!isBlob(body) && !isFormData(body))) return false;
  const empty = isBlob(body) ? body.slice(0, 0) : new (body.constructor as typeof FormData)();
  return new Response(empty).headers.get("content-type") === "text/plain;charset=UTF-8";
}

async function convertBodyToBytes(init: RequestInit): Promise<RequestInit> {
  const blob = isFormData(init.body)
    ? toMultipart(await Promise.all([...init.body].map(toPart)))
    : init.body as Blob;
  const headers = new Headers(init.headers);
  if (blob.type && !headers.has("content-type")) headers.set("content-type", blob.type);
  return { ...init, headers, body: await blob.arrayBuffer() };
}

async function toPart([name, value]: [string, FormDataEntryValue]): Promise<Part> {
  if (typeof value === "string") return { name, content: value };
  return { ...toFilePart(name, value), content: await value.arrayBuffer() };
}
