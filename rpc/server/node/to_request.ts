import { notFound } from "../find.ts";
import { MAX_DEPTH } from "../read/arguments.ts";
import { HTTPException } from "../common/http_exception.ts";
import type { Incoming } from "./objects.ts";

/** A Node request as a web one. `parsed` is what the host's body parser made of it, if there is one. */
export function toRequest(
  incoming: Incoming,
  parsed: unknown,
  signal: AbortSignal,
): Request | HTTPException {
  const { method, originalUrl } = incoming;
  const target = targetOf(incoming);
  const path = pathOf(target);
  // Middleware may have checked the path, so no tidying may make another of it: not the parser's, nor Express's.
  const url = path.startsWith("/") ? new URL(originOf(incoming) + target) : undefined;
  if (url?.pathname !== path || pathOf(originalUrl ?? "").includes("//")) return notFound(path);

  const headers = new Headers();
  for (const [name, value] of Object.entries(incoming.headers)) {
    // HTTP/2's pseudo-headers start with a colon.
    if (name.startsWith(":") || value === undefined) continue;
    for (const each of [value].flat()) headers.append(name, `${each}`);
  }
  // `Request` refuses these.
  if (/^(TRACE|TRACK|CONNECT)$/.test(method)) {
    return new HTTPException(405, `The method must not be ${method}`, { allow: "POST" });
  }
  if (method === "GET" || method === "HEAD") return new Request(url, { method, headers, signal });

  const body = incoming.readableEnded ? bodyAgain(parsed, headers) : streamOf(incoming);
  return new Request(url, { method, headers, signal, body, duplex: "half" } as RequestInit);
}

/** The whole path and the query, as the host's middleware has seen them. */
function targetOf({ url, baseUrl, originalUrl = url }: Incoming): string {
  // Under a mount path, Connect keeps only the whole. Express moves the mount path into `baseUrl`.
  if (baseUrl === undefined) return originalUrl;
  // Where that leaves nothing, it makes up a slash.
  const isMadeUp = pathOf(url) === "/" && !pathOf(originalUrl).endsWith("/");
  return baseUrl + (isMadeUp ? url.slice(1) : url);
}

function pathOf(target: string): string {
  return target.split("?")[0]!;
}

/** `Host` gives the origin and nothing more, whatever it holds. */
function originOf({ headers, socket }: Incoming): string {
  const scheme = socket?.encrypted ? "https" : "http";
  try {
    return new URL(`${scheme}://${headers[":authority"] ?? headers.host ?? "localhost"}`).origin;
  } catch {
    return `${scheme}://localhost`;
  }
}

/** A body that the host has read, from what its parser left. */
function bodyAgain(parsed: unknown, headers: Headers): BodyInit {
  const length = headers.get("content-length");
  // A JSON parser makes `{}` of an empty body.
  if (length === "0") return "";
  if (ArrayBuffer.isView(parsed)) return parsed as BodyInit;
  // A parser of uploads leaves only the fields.
  if (parsed === undefined || /^multipart\//i.test(headers.get("content-type") ?? "")) {
    const error = new TypeError("Cannot read the body: it has already been read");
    return new ReadableStream({ start: (controller) => controller.error(error) });
  }
  // The body as text, rather than a string that was parsed out of it.
  if (typeof parsed === "string" && `${new TextEncoder().encode(parsed).length}` === length) {
    return parsed;
  }
  try {
    return JSON.stringify(parsed);
  } catch (error) {
    // Too deep to write, so the handler gets one that it refuses for that reason.
    if (error instanceof RangeError) return "[".repeat(MAX_DEPTH + 1);
    throw error;
  }
}

/** Reads from the connection only as the stream is read. */
function streamOf(incoming: Incoming): ReadableStream<Uint8Array> {
  let isOver = false;
  return new ReadableStream({
    start(controller): void {
      const end = (finish: () => void) => (): void => {
        if (!isOver) finish();
        isOver = true;
      };
      const cutShort = end(() => controller.error(new TypeError("The caller has gone away")));
      incoming.pause();
      incoming.on("data", (chunk) => {
        incoming.pause();
        // It is text if middleware has set an encoding.
        if (!isOver) {
          controller.enqueue(typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk);
        }
      });
      incoming.on("end", end(() => controller.close()));
      incoming.on("error", cutShort);
      incoming.on("close", cutShort);
      if (incoming.destroyed) cutShort();
    },
    pull: () => void incoming.resume(),
    cancel(): void {
      isOver = true;
      incoming.destroy();
    },
  }, { highWaterMark: 0 });
}
