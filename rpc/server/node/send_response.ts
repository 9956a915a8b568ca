import { dedupeList } from "../write/header_list.ts";
import type { FastifyReply, HeaderValue, NodeResponse } from "./host_types.ts";

const JSON_TYPE = /^application\/(problem\+)?json$/;

type HeaderValues = Record<string, HeaderValue>;

/** Writes a web `Response` to Node's response, or to Fastify's `reply` if there is one. */
export async function sendResponse(
  response: Response,
  outgoing: NodeResponse,
  reply: FastifyReply | undefined,
  signal: AbortSignal,
): Promise<void> {
  const { status, body } = response;
  const shouldBuffer = !body || JSON_TYPE.test(response.headers.get("content-type") ?? "");
  const bytes = shouldBuffer ? new Uint8Array(await response.arrayBuffer()) : undefined;
  const headers = Object.entries(mergeHeaders((reply ?? outgoing).getHeaders(), response.headers));
  if (isCacheable(response.headers)) preventCachingOfCookies(outgoing);
  // Use `reply.send` so that Fastify's hooks run: its plugins set cookies in them.
  if (reply && bytes) {
    for (const [name, value] of headers) {
      reply.removeHeader(name);
      reply.header(name, value);
    }
    reply.code(status);
    await reply.send(body ? bytes : undefined);
    return;
  }

  reply?.hijack();
  outgoing.statusCode = status;
  for (const [name, value] of headers) if (value !== undefined) outgoing.setHeader(name, value);
  if (bytes) outgoing.end(bytes);
  else await pipe(body!, outgoing, signal);
}

/**
 * Merges the response's headers into those that earlier middleware set. The response's values win,
 * except that `Vary` and `Set-Cookie` are combined, and a stricter existing `Cache-Control` is
 * kept.
 */
function mergeHeaders(existing: HeaderValues, responseHeaders: Headers): HeaderValues {
  const headers: HeaderValues = { ...existing, ...Object.fromEntries(responseHeaders) };
  const getExisting = (name: string): string[] => [existing[name] ?? []].flat().map(String);
  if (responseHeaders.has("vary")) {
    headers.vary = dedupeList([...getExisting("vary"), responseHeaders.get("vary")].join());
  }
  const policy = getExisting("cache-control").join();
  const isStricter = /\bno-store\b/i.test(policy) ||
    (/\bprivate\b/i.test(policy) && /\bpublic\b/i.test(responseHeaders.get("cache-control") ?? ""));
  if (isStricter && isCacheable(responseHeaders)) headers["cache-control"] = policy;
  const cookies = [...getExisting("set-cookie"), ...responseHeaders.getSetCookie()];
  if (cookies.length === 0) return headers;
  // A cached `Set-Cookie` would leak to other users, whether the handler or middleware set it.
  return {
    ...headers,
    "set-cookie": cookies,
    ...isCacheable(responseHeaders) && { "cache-control": "no-store" },
  };
}

function isCacheable(headers: Headers): boolean {
  return headers.get("cache-control")?.includes("no-store") === false;
}

/**
 * Switches to `no-store` if a cookie is set later. Session middleware sets its cookie while the
 * headers are being written, after the handler has chosen `Cache-Control`.
 */
function preventCachingOfCookies(outgoing: NodeResponse): void {
  const setHeader = outgoing.setHeader.bind(outgoing);
  // Once any header is set, Node also passes the headers given to `writeHead` through `setHeader`.
  setHeader("cache-control", "no-store");
  outgoing.setHeader = (name, value) => {
    const result = setHeader(name, value);
    if (outgoing.getHeaders()["set-cookie"]) setHeader("cache-control", "no-store");
    return result;
  };
}

/** Streams a body with backpressure, and cancels it if the client disconnects. */
async function pipe(
  body: ReadableStream<Uint8Array>,
  outgoing: NodeResponse,
  signal: AbortSignal,
): Promise<void> {
  const reader = body.getReader();
  let resume = (): void => {};
  const onAbort = (): void => {
    reader.cancel(signal.reason).catch(() => {});
    resume();
  };
  if (signal.aborted) return onAbort();
  signal.addEventListener("abort", onAbort);
  outgoing.on("drain", () => resume());
  outgoing.flushHeaders();
  try {
    for (
      let step = await reader.read();
      !step.done && !signal.aborted;
      step = await reader.read()
    ) {
      if (!outgoing.write(step.value)) await new Promise<void>((resolve) => resume = resolve);
    }
    outgoing.end();
  } catch {
    // Dropping the connection is the only way to tell the client that the body is incomplete.
    outgoing.destroy();
  }
}
