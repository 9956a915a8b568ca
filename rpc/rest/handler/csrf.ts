import { HTTPException } from "../../server/common/http_exception.ts";
import type { CORSOptions } from "../../server/cors.ts";
import { hasJSONType } from "./read_arguments.ts";

/**
 * Throws a 403 for a request that another site could make a browser send without a preflight. RPC needs no
 * such check, since it takes only JSON. curl sends neither header that this reads, and passes.
 */
export function assertNotForged(request: Request, cors: CORSOptions | undefined): void {
  const { method, headers } = request;
  const needsPreflight = method === "PUT" || method === "PATCH" || method === "DELETE" ||
    hasJSONType(request);
  if (needsPreflight || !isCrossOrigin(request)) return;

  const origins = [cors?.origins ?? []].flat();
  const isListed = origins.includes("*") || origins.includes(headers.get("origin")!);
  if (isListed && (cors?.credentials || !headers.has("cookie"))) return;
  throw new HTTPException(
    403,
    "A request from another origin needs that origin in cors.origins, and cors.credentials for cookies",
  );
}

function isCrossOrigin({ url, headers }: Request): boolean {
  const site = headers.get("sec-fetch-site");
  if (site !== null) return site !== "same-origin" && site !== "none";
  const origin = headers.get("origin");
  try {
    // Only the host, since a proxy that ends TLS changes the scheme.
    return origin !== null && new URL(origin).host !== new URL(url).host;
  } catch {
    // Such as `Origin: null`, which any site can send.
    return true;
  }
}
