import { waitAtMost } from "../../endpoint/wait_at_most.ts";

// Closing a connection while the client is still sending resets it, and the client loses the
// response. So the rest of a rejected upload or an oversized body is read and discarded. These
// limits stop an endless one.
const MAX_BYTES = 67_108_864; // 64 MiB
const MAX_MS = 5000;

/** A body up to this size has already been sent in full, and needs no draining. */
const SMALL_BYTES = 65_536;
/**
 * How long the response waits for draining. Cloudflare Workers stops reading once it has responded.
 */
const WAIT_MS = 1000;

/** Starts to discard the rest of a body, and resolves when the response can be sent. */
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
  // The timer must not keep the process alive.
  (cancelTimer as { unref?(): void }).unref?.();
  for (let size = 0; size <= MAX_BYTES;) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (!value) return clearTimeout(cancelTimer);
    // Count each chunk as at least 1 kB, so that a flood of tiny chunks also reaches the limit.
    size += Math.max(value.byteLength, 1024);
  }
}
