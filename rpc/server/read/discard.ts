// Closing a connection while the caller still sends would reset it, and lose the answer. So the rest of
// a refused body is read and dropped, within limits that an endless one reaches.
const MAX_BYTES = 64 * 2 ** 20;
const MAX_MS = 5000;

/** A body up to this size is on its way whole by now. */
const SMALL_BYTES = 64 * 2 ** 10;
/** How long the answer waits for a larger one to end. Workers reads no more once it has answered. */
const WAIT_MS = 1000;

/** Starts to discard what is left of a body, and resolves when the answer may go. */
export function discardRest({ body, headers }: Request): Promise<void> {
  if (!body || body.locked) return Promise.resolve();
  const discarded = discard(body.getReader());
  const length = Number(headers.get("content-length"));
  if (!(length > SMALL_BYTES && length <= MAX_BYTES)) return Promise.resolve();
  return new Promise((done) => {
    const timer = setTimeout(done, WAIT_MS);
    discarded.then(() => clearTimeout(timer)).then(done);
  });
}

async function discard(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
  const cancelling = setTimeout(() => reader.cancel().catch(() => {}), MAX_MS);
  // It need not keep a process alive.
  (cancelling as { unref?(): void }).unref?.();
  // An answer that does not wait goes first.
  await new Promise((done) => setTimeout(done));
  for (let size = 0; size <= MAX_BYTES;) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (!value) return clearTimeout(cancelling);
    // Each chunk counts for at least 1 kB, or tiny ones could keep this loop busy.
    size += Math.max(value.byteLength, 1024);
  }
}
