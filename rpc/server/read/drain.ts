import { waitAtMost } from "../common/wait_at_most.ts";

// Closing a connection while the caller still sends would reset it, and lose the answer. So the rest of
// an upload that is refused, or of a body that is too large, is read and dropped, within limits that an endless one reaches.
const MAX_BYTES = 67_108_864; // 64 MiB
const MAX_MS = 5000;

/** A body up to this size is on its way whole by now. */
const SMALL_BYTES = 65_536;
/** How long the answer waits for a larger one to end. Workers reads no more once it has answered. */
const WAIT_MS = 1000;

/** Starts to discard what is left of a body, and resolves when the answer may go. */
export async function drainBody(request: Request): Promise<void> {
  const { headers } = request;
  const length = Number(headers.get("content-length"));
  const isPossiblyInFlight = length > SMALL_BYTES || headers.has("transfer-encoding");
  const body = isPossiblyInFlight ? request.body : null;
  if (!body || body.locked) return;
  const drained = drain(body.getReader());
  if (length > 0 && length <= MAX_BYTES) await waitAtMost(WAIT_MS, drained);
}

async function drain(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
  const cancelTimer = setTimeout(() => reader.cancel().catch(() => {}), MAX_MS);
  // It need not keep a process alive.
  (cancelTimer as { unref?(): void }).unref?.();
  for (let size = 0; size <= MAX_BYTES;) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (!value) return clearTimeout(cancelTimer);
    // Each chunk counts for at least 1 kB, or tiny ones could keep this loop busy.
    size += Math.max(value.byteLength, 1024);
  }
}
