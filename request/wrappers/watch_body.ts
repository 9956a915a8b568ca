/** Whether there is a body to download. Some runtimes give an empty stream where there is none. */
export function hasBody(response: Response, method: string): boolean {
  return !!response.body && method !== "HEAD" && ![101, 204, 205, 304].includes(response.status);
}

/** The size that the response announces, unless it counts compressed bytes, which we never see. */
export function announcedSize({ headers }: Response): number | undefined {
  const length = headers.get("content-length") ?? "";
  const encoding = headers.get("content-encoding") ?? "identity";
  return /^\d+$/.test(length) && encoding === "identity" ? Number(length) : undefined;
}

/**
 * The same response, which tells `onLoaded` how many bytes have come as its body is read. If
 * `onLoaded` throws, the read fails with that error and the download is cancelled.
 */
export function watchBody(response: Response, onLoaded: (loaded: number) => void): Response {
  let loaded = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      onLoaded(loaded += chunk.byteLength);
      controller.enqueue(chunk);
    },
  });
  const { status, statusText, headers } = response;
  // Servers do send statuses that the constructor refuses; `standIn` restores the real one.
  const init = { status: Math.min(status, 599), statusText, headers };
  return standIn(new Response(response.body!.pipeThrough(counter), init), response);
}

/** Gives `copy`, and its clones, those properties of `original` that no constructor can set. */
function standIn(copy: Response, original: Response): Response {
  const { url, redirected, type, status } = original;
  const clone = (): Response => standIn(Response.prototype.clone.call(copy), original);
  for (const [key, value] of Object.entries({ url, redirected, type, status, clone })) {
    Object.defineProperty(copy, key, { value, configurable: true });
  }
  return copy;
}
