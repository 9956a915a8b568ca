import type { CachePolicy } from "../../endpoint/options.ts";
import { appendUnique } from "./header_list.ts";

/**
 * Creates a `get` endpoint's response to a GET or HEAD, with its cache headers and an ETag. It is a
 * 304 if `If-None-Match` matches.
 */
export async function createCacheableResponse(
  content: string | Blob,
  request: Request,
  headers: Headers,
  { directives, isPublic }: CachePolicy,
): Promise<Response> {
  const body = typeof content === "string" ? new TextEncoder().encode(content) : content;
  // Stops another site from loading the response as a script.
  headers.set("x-content-type-options", "nosniff");
  // User code may make one response's policy stricter than the endpoint's, but not looser.
  const userPolicy = headers.get("cache-control") ?? "";
  const isUserPrivate = isPublic && /\bprivate\b/i.test(userPolicy);
  if (!isPublic || isUserPrivate) appendUnique(headers, "vary", "Cookie, Authorization");

  // A cached `Set-Cookie` would leak to other users.
  if (headers.has("set-cookie") || /\bno-store\b/i.test(userPolicy)) {
    headers.set("cache-control", "no-store");
  } else {
    if (!isUserPrivate) headers.set("cache-control", directives);
    if (!headers.has("etag")) headers.set("etag", await computeETag(body, headers));
    if (matchesETag(headers.get("etag")!, request.headers.get("if-none-match"))) {
      headers.delete("content-type");
      headers.delete("content-length");
      return new Response(null, { status: 304, headers });
    }
  }
  if (request.method === "GET") return new Response(body, { headers });
  headers.set("content-length", `${"size" in body ? body.size : body.length}`);
  return new Response(null, { headers });
}

/** Uses a cryptographic hash, or a user could craft a collision to keep another's cache stale. */
async function computeETag(
  body: Uint8Array<ArrayBuffer> | Blob,
  headers: Headers,
): Promise<string> {
  if (!("size" in body)) return `"${await hashBytes(body)}"`;
  // A file's ETag also covers its name and type.
  const fields = [
    headers.get("content-type"),
    headers.get("content-disposition"),
    await hashBytes(await body.arrayBuffer()),
  ];
  return `"${await hashBytes(new TextEncoder().encode(fields.join("\n")))}"`;
}

/** Returns the first 144 bits of the SHA-256 hash, in base64. */
async function hashBytes(bytes: BufferSource): Promise<string> {
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes), 0, 18);
  return btoa(String.fromCharCode(...hash));
}

/** Uses weak comparison, because a proxy that compresses a response prefixes its ETag with `W/`. */
function matchesETag(tag: string, ifNoneMatch: string | null): boolean {
  if (ifNoneMatch === "*") return true;
  const tags: string[] = ifNoneMatch?.match(/"[^"]*"/g) ?? [];
  return tags.includes(tag.replace(/^W\//, ""));
}
