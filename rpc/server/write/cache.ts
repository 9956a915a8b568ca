import type { CachePolicy } from "../../endpoint/options.ts";
import { appendUnique } from "./header_list.ts";

/** The answer of a `get` to a GET or a HEAD, under its policy. It is a 304 if the caller has it already. */
export async function createCacheableResponse(
  content: string | Blob,
  request: Request,
  headers: Headers,
  { directives, isPublic }: CachePolicy,
): Promise<Response> {
  const body = typeof content === "string" ? new TextEncoder().encode(content) : content;
  // The caller could otherwise be a page of another site that loads it as a script.
  headers.set("x-content-type-options", "nosniff");
  // The app may make one answer stricter than its endpoint's policy, but not looser.
  const userPolicy = headers.get("cache-control") ?? "";
  const isUserPrivate = isPublic && /\bprivate\b/i.test(userPolicy);
  if (!isPublic || isUserPrivate) appendUnique(headers, "vary", "Cookie, Authorization");

  // A cache must not hand one caller's cookie to another.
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

/** A hash that nobody can make collide, or one user's text could keep another's cache stale. */
async function computeETag(
  body: Uint8Array<ArrayBuffer> | Blob,
  headers: Headers,
): Promise<string> {
  if (!("size" in body)) return `"${await hashBytes(body)}"`;
  // The same bytes under another name or type are another file.
  const fields = [
    headers.get("content-type"),
    headers.get("content-disposition"),
    await hashBytes(await body.arrayBuffer()),
  ];
  return `"${await hashBytes(new TextEncoder().encode(fields.join("\n")))}"`;
}

/** The first 144 bits of SHA-256, in base 64. */
async function hashBytes(bytes: BufferSource): Promise<string> {
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes), 0, 18);
  return btoa(String.fromCharCode(...hash));
}

/** The weak comparison, since whatever compresses an answer puts `W/` before its tag. */
function matchesETag(tag: string, ifNoneMatch: string | null): boolean {
  if (ifNoneMatch === "*") return true;
  const tags: string[] = ifNoneMatch?.match(/"[^"]*"/g) ?? [];
  return tags.includes(tag.replace(/^W\//, ""));
}
