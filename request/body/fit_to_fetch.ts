// The global `fetch` turns a body that it does not know into text, such as "[object FormData]".
import { fault } from "../errors/fault.ts";
import {
  isArrayBuffer,
  isBlob,
  isFormData,
  isNodeStream,
  isRawBody,
  isStream,
  isWebStream,
} from "../kinds.ts";
import { filePart, type Part, toMultipart } from "./multipart.ts";

/** The same request, with a body that the global `fetch` can send. It rejects if there is none. */
export async function fitToFetch(init: RequestInit): Promise<RequestInit> {
  const { body } = init;
  if (isGarbled(body)) throw fault({ state: `this fetch would send the body as "${body}"` });
  const fitted = isForeign(body) ? await asBytes(init) : init;
  if (!isArrayBuffer(fitted.body) || !isPlatforms()) return fitted;
  // Node 20 uses bytes up as it sends them, and then cannot follow a 307. A Blob lasts.
  const blob = await new Response(fitted.body).blob();
  // Bun's comes with a type, which would be sent.
  return blob.type || isForeign(blob) ? fitted : { ...fitted, body: blob };
}

/** A test's mock of the global gets the app's own object. */
function isMocked(): boolean {
  return fetch.name !== "fetch" || "mock" in fetch || !globalThis.Response;
}

/** The standard's `fetch` has one required parameter. Libraries such as node-fetch declare two. */
function isPlatforms(): boolean {
  return !isMocked() && fetch.length < 2;
}

function isGarbled(body: unknown): boolean {
  if (isNodeStream(body)) return isPlatforms() && !isStream(body);
  if (isStream(body)) return !canSendStream(body);
  return !isRawBody(body) && `${body}`.startsWith("[object ");
}

/** Tries an empty stream of the same kind. One that is taken for text gets a content type. */
function canSendStream(body: unknown): boolean {
  if (!globalThis.Request) return true;
  const empty = isWebStream(body) ? new ReadableStream() : { async *[Symbol.asyncIterator]() {} };
  // Not a `Response`: a browser may take a stream there, and yet upload none.
  const init = { method: "POST", body: empty, duplex: "half" } as RequestInit;
  return !new Request("http://localhost", init).headers.has("content-type");
}

/** Under Vitest with jsdom, `FormData` and `Blob` are jsdom's, and `fetch` is Node's. */
function isForeign(body: unknown): boolean {
  if (isMocked() || isNodeStream(body) || (!isBlob(body) && !isFormData(body))) return false;
  const empty = isBlob(body) ? body.slice(0, 0) : new (body.constructor as typeof FormData)();
  return new Response(empty).headers.get("content-type") === "text/plain;charset=UTF-8";
}

async function asBytes(init: RequestInit): Promise<RequestInit> {
  const blob = isFormData(init.body)
    ? toMultipart(await Promise.all([...init.body].map(toPart)))
    : init.body as Blob;
  const headers = new Headers(init.headers);
  if (blob.type && !headers.has("content-type")) headers.set("content-type", blob.type);
  return { ...init, headers, body: await blob.arrayBuffer() };
}

async function toPart([name, value]: [string, FormDataEntryValue]): Promise<Part> {
  if (typeof value === "string") return { name, content: value };
  return { ...filePart(name, value), content: await value.arrayBuffer() };
}
