import { notFoundError } from "../matcher.ts";
import { MAX_DEPTH } from "../read/arguments.ts";
import { HTTPException } from "../common/http_exception.ts";
import type { NodeRequest } from "./host_types.ts";

/** A Node request as a web one. `parsed` is what the host's body parser made of it, if there is one. */
export function toRequest(
  incoming: NodeRequest,
  parsed: unknown,
  signal: AbortSignal,
): Request | HTTPException {
  const { method, originalUrl } = incoming;
  const pathAndQuery = getPathAndQuery(incoming);
  const path = stripQuery(pathAndQuery);
  // Middleware may have checked the path, so no tidying may make another of it: not the parser's, nor Express's.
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
  // `Request` refuses these.
  if (/^(TRACE|TRACK|CONNECT)$/.test(method)) {
    return new HTTPException(405, `The method must not be ${method}`, { allow: "POST" });
  }
  if (method === "GET" || method === "HEAD") return new Request(url, { method, headers, signal });

  const body = incoming.readableEnded ? rebuildBody(parsed, headers) : toReadableStream(incoming);
  return new Request(url, { method, headers, signal, body, duplex: "half" } as RequestInit);
}

/** The whole path and the query, as the host's middleware has seen them. */
function getPathAndQuery({ url, baseUrl, originalUrl = url }: NodeRequest): string {
  // Under a mount path, Connect keeps only the whole. Express moves the mount path into `baseUrl`.
  if (baseUrl === undefined) return originalUrl;
  // Where that leaves nothing, it makes up a slash.
  const isSlashAdded = stripQuery(url) === "/" && !stripQuery(originalUrl).endsWith("/");
  return baseUrl + (isSlashAdded ? url.slice(1) : url);
}

function stripQuery(pathAndQuery: string): string {
  return pathAndQuery.split("?")[0]!;
}

/** `Host` gives the origin and nothing more, whatever it holds. */
function getOrigin({ headers, socket }: NodeRequest): string {
  const scheme = socket?.encrypted ? "https" : "http";
  try {
    return new URL(`${scheme}://${headers[":authority"] ?? headers.host ?? "localhost"}`).origin;
  } catch {
    return `${scheme}://localhost`;
  }
}

/** A body that the host has read, from what its parser left. */
function rebuildBody(parsed: unknown, headers: Headers): BodyInit {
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
function toReadableStream(incoming: NodeRequest): ReadableStream<Uint8Array> {
  let isDone = false;
  return new ReadableStream({
    start(controller): void {
      const end = (finish: () => void) => (): void => {
        if (!isDone) finish();
        isDone = true;
      };
      const onDisconnect = end(() => controller.error(new TypeError("The caller has gone away")));
      incoming.pause();
      incoming.on("data", (chunk) => {
        incoming.pause();
        // It is text if middleware has set an encoding.
        if (!isDone) {
          controller.enqueue(typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk);
        }
      });
      incoming.on("end", end(() => controller.close()));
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
