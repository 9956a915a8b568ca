/** How the reading of a body has gone. */
export interface ReadState {
  /** Set once it has failed. */
  failure?: { readonly error: unknown };
}

const READERS = ["arrayBuffer", "blob", "bytes", "formData", "json", "text"];

/** A response that has `body`, and is like `original` in every other way. */
export function standIn(original: Response, body: BodyInit, state: ReadState): Response {
  const Class = original.constructor as typeof Response;
  // The constructor refuses statuses that servers do send, so `disguise` restores the status.
  const init = { status: Math.min(original.status, 599), headers: original.headers };
  return disguise(new (globalThis.Response ?? Class)(body, init), original, state);
}

/** Gives `copy`, and its clones, what no constructor can set. */
function disguise(copy: Response, original: Response, state: ReadState): Response {
  const { url, redirected, type, status, statusText, headers } = original;
  const own = Object.getPrototypeOf(copy);
  const clone = (): Response => disguise(own.clone.call(copy), original, state);
  const members: Record<string, unknown> = {
    url,
    redirected,
    type,
    status,
    statusText,
    headers,
    clone,
  };

  // Chromium reports any error in a constructed stream as "Failed to fetch".
  const throwIfFailed = (): void => {
    if (state.failure) throw state.failure.error;
  };
  for (const name of READERS.filter((reader) => reader in copy)) {
    members[name] = async (): Promise<unknown> => {
      const value = await own[name].call(copy).finally(throwIfFailed);
      return name === "blob" ? await withType(value, headers) : value;
    };
  }
  for (const [key, value] of Object.entries(members)) {
    Object.defineProperty(copy, key, { value, configurable: true, writable: true });
  }
  return copy;
}

/** Bun types a blob by the headers only where the body is no stream. */
function withType(blob: Blob, headers: Headers): Blob | Promise<Blob> {
  return blob.type || !globalThis.Response ? blob : new Response(blob, { headers }).blob();
}
