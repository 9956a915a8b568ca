/** Shared between a replacement body and its response, to pass on the body's original error. */
export interface ReadState {
  /** Set once reading the body has failed. */
  thrown?: { readonly error: unknown };
}

const BODY_METHODS = ["arrayBuffer", "blob", "bytes", "formData", "json", "text"];

/** Creates a response that is identical to `original` except for its body. */
export function replaceBody(original: Response, body: BodyInit, state: ReadState): Response {
  const Class = original.constructor as typeof Response;
  // The constructor throws for statuses above 599, which servers do send. `copyResponseProperties`
  // restores the real one.
  const init = { status: Math.min(original.status, 599), headers: original.headers };
  return copyResponseProperties(new (globalThis.Response ?? Class)(body, init), original, state);
}

/** Sets the properties that the `Response` constructor cannot, on `copy` and on its clones. */
function copyResponseProperties(copy: Response, original: Response, state: ReadState): Response {
  const { url, redirected, type, status, statusText, headers } = original;
  const prototype = Object.getPrototypeOf(copy);
  const clone = (): Response => copyResponseProperties(prototype.clone.call(copy), original, state);
  const members: Record<string, unknown> = {
    url,
    redirected,
    type,
    status,
    statusText,
    headers,
    clone,
  };

  // Chromium reports any error in a user-created body stream as "Failed to fetch", so rethrow the
  // original.
  const throwIfFailed = (): void => {
    if (state.thrown) throw state.thrown.error;
  };
  for (const name of BODY_METHODS.filter((reader) => reader in copy)) {
    members[name] = async (): Promise<unknown> => {
      const value = await prototype[name].call(copy).finally(throwIfFailed);
      return name === "blob" ? await setBlobType(value, headers) : value;
    };
  }
  for (const [key, value] of Object.entries(members)) {
    Object.defineProperty(copy, key, { value, configurable: true, writable: true });
  }
  return copy;
}

/** Sets a blob's type from the headers, which Bun does not do when the body is a stream. */
function setBlobType(blob: Blob, headers: Headers): Blob | Promise<Blob> {
  return blob.type || !globalThis.Response ? blob : new Response(blob, { headers }).blob();
}
