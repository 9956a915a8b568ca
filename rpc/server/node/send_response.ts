import { dedupeList } from "../write/header_list.ts";
import type { FastifyReply, HeaderValue, NodeResponse } from "./host_types.ts";

type HeaderValues = Record<string, HeaderValue>;

/** Sends a web response through Node's, or through Fastify's `reply` where there is one. */
export async function sendResponse(
  response: Response,
  outgoing: NodeResponse,
  reply: FastifyReply | undefined,
  signal: AbortSignal,
): Promise<void> {
  const { status, body } = response;
  const shouldBuffer = !body || response.headers.get("content-type") === "application/json";
  const bytes = shouldBuffer ? new Uint8Array(await response.arrayBuffer()) : undefined;
  const headers = Object.entries(mergeHeaders((reply ?? outgoing).getHeaders(), response.headers));
  if (isCacheable(response.headers)) preventCachingOfCookies(outgoing);
  // By `send`, so that Fastify's hooks run: its plugins set cookies there.
  if (reply && bytes) {
    for (const [name, value] of headers) {
      reply.removeHeader(name);
      reply.header(name, value);
    }
    reply.code(status);
    return void await reply.send(body ? bytes : undefined);
  }

  reply?.hijack();
  outgoing.statusCode = status;
  for (const [name, value] of headers) if (value !== undefined) outgoing.setHeader(name, value);
  if (bytes) outgoing.end(bytes);
  else await pipe(body!, outgoing, signal);
}

/** The answer's headers over those that earlier middleware set. `Vary` and cookies add up, and a stricter `Cache-Control` stays. */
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
  // A cache must not hand one caller's cookie to another, whoever set it.
  return {
    ...headers,
    "set-cookie": cookies,
    ...isCacheable(responseHeaders) && { "cache-control": "no-store" },
  };
}

function isCacheable(headers: Headers): boolean {
  return headers.get("cache-control")?.includes("no-store") === false;
}

/** Session middleware sets its cookie as the headers go out, which is after the handler has had its say. */
function preventCachingOfCookies(outgoing: NodeResponse): void {
  const setHeader = outgoing.setHeader.bind(outgoing);
  // With one header set, Node also takes those that are given to `writeHead` through `setHeader`.
  setHeader("cache-control", "no-store");
  outgoing.setHeader = (name, value) => {
    const result = setHeader(name, value);
    if (outgoing.getHeaders()["set-cookie"]) setHeader("cache-control", "no-store");
    return result;
  };
}

/** Writes a body as fast as the caller reads it, and cancels it if the caller goes away. */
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
    // A cut connection tells the caller that the body is not whole.
    outgoing.destroy();
  }
}
