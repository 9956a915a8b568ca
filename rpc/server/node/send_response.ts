import { eachOnce } from "../write/header_list.ts";
import type { FastifyReply, HeaderValue, Outgoing } from "./objects.ts";

type HeaderValues = Record<string, HeaderValue>;

/** Sends a web response through Node's, or through Fastify's `reply` where there is one. */
export async function sendResponse(
  response: Response,
  outgoing: Outgoing,
  reply: FastifyReply | undefined,
  gone: AbortSignal,
): Promise<void> {
  const { status, body } = response;
  const isWhole = !body || response.headers.get("content-type") === "application/json";
  const bytes = isWhole ? new Uint8Array(await response.arrayBuffer()) : undefined;
  const headers = Object.entries(merged((reply ?? outgoing).getHeaders(), response.headers));
  if (isCacheable(response.headers)) keepCookiesFromCaches(outgoing);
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
  else await pipe(body!, outgoing, gone);
}

/** The answer's headers over those that earlier middleware set. `Vary` and cookies add up, and a stricter `Cache-Control` stays. */
function merged(earlier: HeaderValues, own: Headers): HeaderValues {
  const headers: HeaderValues = { ...earlier, ...Object.fromEntries(own) };
  const listed = (name: string): string[] => [earlier[name] ?? []].flat().map(String);
  if (own.has("vary")) {
    headers.vary = eachOnce([...listed("vary"), own.get("vary")].join());
  }
  const policy = listed("cache-control").join();
  const isStricter = /\bno-store\b/i.test(policy) ||
    (/\bprivate\b/i.test(policy) && /\bpublic\b/i.test(own.get("cache-control") ?? ""));
  if (isStricter && isCacheable(own)) headers["cache-control"] = policy;
  const cookies = [...listed("set-cookie"), ...own.getSetCookie()];
  if (cookies.length === 0) return headers;
  // A cache must not hand one caller's cookie to another, whoever set it.
  return {
    ...headers,
    "set-cookie": cookies,
    ...isCacheable(own) && { "cache-control": "no-store" },
  };
}

function isCacheable(headers: Headers): boolean {
  return headers.get("cache-control")?.includes("no-store") === false;
}

/** Session middleware sets its cookie as the headers go out, which is after the handler has had its say. */
function keepCookiesFromCaches(outgoing: Outgoing): void {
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
  outgoing: Outgoing,
  gone: AbortSignal,
): Promise<void> {
  const reader = body.getReader();
  let goOn = (): void => {};
  const leave = (): void => {
    reader.cancel(gone.reason).catch(() => {});
    goOn();
  };
  if (gone.aborted) return leave();
  gone.addEventListener("abort", leave);
  outgoing.on("drain", () => goOn());
  outgoing.flushHeaders();
  try {
    for (let step = await reader.read(); !step.done && !gone.aborted; step = await reader.read()) {
      if (!outgoing.write(step.value)) await new Promise<void>((done) => goOn = done);
    }
    outgoing.end();
  } catch {
    // A cut connection tells the caller that the body is not whole.
    outgoing.destroy();
  }
}
