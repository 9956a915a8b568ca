import { notFoundError } from "../matcher.ts";
import { MAX_DEPTH } from "../read/arguments.ts";
import { HTTPException } from "../common/http_exception.ts";
import type { NodeRequest } from "./host_types.ts";

/** Converts a Node request to a web `Request`. `parsed` is the body parser's output, if one ran. */
export function toRequest(
  incoming: NodeRequest,
  parsed: unknown,
  signal: AbortSignal,
): Request | HTTPException {
  const { method, originalUrl } = incoming;
  const pathAndQuery = getPathAndQuery(incoming);
  const path = stripQuery(pathAndQuery);
  // Reject a path that `URL` or Express would normalize into a different one. Otherwise it could
  // bypass middleware that checks the path.
  const url = path.startsWith("/") ? new URL(getOrigin(incoming) + pathAndQuery) : undefined;
  if (url?.pathname !== path || stripQuery(originalUrl ?? "").includes("//")) {
    return notFoundError(path);
  }

  const headers = new Headers();
  for (const [name, value] of Object.entries(incoming.headers)) {
    // HTTP/2's pseudo-headers start with a colon.
    if (name.startsWith(":") || value === undefined) continue;
    for (const item of [value].flat()) headers.append(name, `${item}`);
  }
  // The `Request` constructor throws for these methods.
  if (/^(TRACE|TRACK|CONNECT)$/.test(method)) {
    return new HTTPException(405, `The method must not be ${method}`, { allow: "POST" });
  }
  if (method === "GET" || method === "HEAD") return new Request(url, { method, headers, signal });

  const body = incoming.readableEnded ? rebuildBody(parsed, headers) : toReadableStream(incoming);
  return new Request(url, { method, headers, signal, body, duplex: "half" } as RequestInit);
}

/** Returns the full path and query, as the framework's middleware saw them. */
function getPathAndQuery({ url, baseUrl, originalUrl = url }: NodeRequest): string {
  // Under a mount path, Connect has the full URL only in `originalUrl`. Express moves the mount
  // path to `baseUrl`.
  if (baseUrl === undefined) return originalUrl;
  // If the mount path is the whole path, Express sets `url` to a "/" that the client did not send.
  const isSlashAdded = stripQuery(url) === "/" && !stripQuery(originalUrl).endsWith("/");
  return baseUrl + (isSlashAdded ? url.slice(1) : url);
}

function stripQuery(pathAndQuery: string): string {
  return pathAndQuery.split("?")[0]!;
}

/** The `Host` header is untrusted, so only an origin is taken from it, never a path. */
function getOrigin({ headers, socket }: NodeRequest): string {
  const scheme = socket?.encrypted ? "https" : "http";
  try {
    return new URL(`${scheme}://${headers[":authority"] ?? headers.host ?? "localhost"}`).origin;
  } catch {
    return `${scheme}://localhost`;
  }
}

/** Rebuilds a body that a body parser has already consumed, from the parser's output. */
function rebuildBody(parsed: unknown, headers: Headers): BodyInit {
  const length = headers.get("content-length");
  // A JSON parser turns an empty body into `{}`.
  if (length === "0") return "";
  if (ArrayBuffer.isView(parsed)) return parsed as BodyInit;
  // The body is lost if there is no output, or if a multipart parser kept only the text fields.
  if (parsed === undefined || /^multipart\//i.test(headers.get("content-type") ?? "")) {
    const error = new TypeError("Cannot read the body: it has already been read");
    return new ReadableStream({ start: (controller) => controller.error(error) });
  }
  // A string of exactly the body's length is the raw body, not a parsed JSON string.
  if (typeof parsed === "string" && `${new TextEncoder().encode(parsed).length}` === length) {
    return parsed;
  }
  try {
    return JSON.stringify(parsed);
  } catch (error) {
    // `JSON.stringify` overflowed the stack. Substitute a body that is also too deep, so that the
    // handler responds with its usual 400, after its usual checks.
    if (error instanceof RangeError) return "[".repeat(MAX_DEPTH + 1);
    throw error;
  }
}

/** Wraps the request in a web stream that reads from the socket only on demand. */
function toReadableStream(incoming: NodeRequest): ReadableStream<Uint8Array> {
  let isDone = false;
  return new ReadableStream({
    start(controller): void {
      const onEnd = (): void => {
        if (!isDone) controller.close();
        isDone = true;
      };
      const onDisconnect = (): void => {
        if (!isDone) controller.error(new TypeError("The caller has gone away"));
        isDone = true;
      };
      incoming.pause();
      incoming.on("data", (chunk) => {
        incoming.pause();
        // A chunk is a string if middleware has called `setEncoding`.
        if (!isDone) {
          controller.enqueue(typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk);
        }
      });
      incoming.on("end", onEnd);
      incoming.on("error", onDisconnect);
      incoming.on("close", onDisconnect);
      if (incoming.destroyed) onDisconnect();
    },
    pull: () => void incoming.resume(),
    cancel(): void {
      isDone = true;
      incoming.destroy();
    },
  }, { highWaterMark: 0 });
}
