// Under Vitest with jsdom, `FormData` and `Blob` are jsdom's and `fetch` is Node's, which would send
// them as "[object FormData]" and "[object Blob]".
import { isBlob, isFormData } from "../kinds.ts";
import { filePart, type Part, toMultipart } from "./multipart.ts";

/** Whether a body is a form or a blob that the platform's `fetch` takes for text. */
export function isForeignToFetch(body: unknown): boolean {
  if (!isFormData(body) && !isBlob(body)) return false;
  // A test's mock of the global gets the app's own object.
  const isMocked = fetch.name !== "fetch" || "mock" in fetch;
  if (isMocked || !globalThis.Response) return false;
  const empty = isBlob(body) ? body.slice(0, 0) : new (body.constructor as typeof FormData)();
  return new Response(empty).headers.get("content-type") === "text/plain;charset=UTF-8";
}

/** The same request, with its form or its blob as bytes. */
export async function asBytes(init: RequestInit): Promise<RequestInit> {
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
