import { truncate } from "../wire/truncate.ts";
import { FILE_HEADER, NONCE_HEADER } from "../wire/files.ts";
import { HTTPException } from "./common/http_exception.ts";
import { appendUnique } from "./write/header_list.ts";
import { createErrorResponse } from "./write/json_response.ts";

/** Which pages of other origins may call a handler. */
export interface CORSOptions {
  /** Exact origins, such as `"https://app.example"`, or `"*"` for all. */
  readonly origins: readonly string[] | "*";
  /** Whether they may send cookies. Their client then needs `credentials: "include"`. */
  readonly credentials?: boolean | undefined;
  /** The request headers that they may set, beside `Authorization` and the client's own. */
  readonly headers?: readonly string[] | undefined;
}

type Handler = (request: Request, ...host: unknown[]) => Promise<Response>;

/** The longest that Chromium keeps a preflight, in seconds. */
const MAX_AGE_SECONDS = "7200";

/** The same handler, which answers preflights itself and lets the listed origins read its answers. */
export function withCORS(
  handler: Handler,
  { origins, credentials = false, headers = [] }: CORSOptions,
): Handler {
  const allowedOrigins = [origins].flat();
  const isWildcard = allowedOrigins.includes("*");
  if (isWildcard && credentials) {
    throwInvalidOption(
      '"*" with credentials would let any site act as your users; list the origins',
    );
  }
  for (const origin of allowedOrigins) if (origin !== "*") assertExactOrigin(origin);
  for (const name of headers) {
    if (!/^[\w-]+$/.test(name)) throwInvalidOption(`"${name}" is not the name of a header`);
  }
  const isAllowed = (origin: string | null): boolean =>
    isWildcard || allowedOrigins.includes(origin!);
  const preflightHeaders = {
    "access-control-allow-methods": "GET, HEAD, POST",
    "access-control-allow-headers": ["authorization", "content-type", NONCE_HEADER, ...headers]
      .join(
        ", ",
      ),
    "access-control-max-age": MAX_AGE_SECONDS,
  };

  function respondToPreflight(origin: string | null): Response {
    if (isAllowed(origin)) return new Response(null, { status: 204, headers: preflightHeaders });
    return createErrorResponse(
      new HTTPException(403, `The origin "${truncate(`${origin}`)}" is not in cors.origins`),
    );
  }

  return async (request, ...host) => {
    const origin = request.headers.get("origin");
    const isPreflight = request.method === "OPTIONS" &&
      request.headers.has("access-control-request-method");
    const response = isPreflight ? respondToPreflight(origin) : await handler(request, ...host);

    const responseHeaders = response.headers;
    // Even with no origin, or a cache would hand this answer to a page that has one.
    appendUnique(responseHeaders, "vary", "Origin");
    if (!isAllowed(origin)) return response;
    responseHeaders.set("access-control-allow-origin", isWildcard ? "*" : origin!);
    if (credentials) responseHeaders.set("access-control-allow-credentials", "true");
    appendUnique(responseHeaders, "access-control-expose-headers", `retry-after, ${FILE_HEADER}`);
    return response;
  };
}

/** Throws for what no browser sends as an origin, and for "null", which any site can be. */
function assertExactOrigin(origin: string): void {
  const hasShape = typeof origin === "string" && /^[a-z][a-z\d+.-]*:\/\/[\w.:[\]-]+$/.test(origin);
  // `URL` knows no origin for an app's own scheme, such as `capacitor://localhost`.
  if (hasShape && (!/^https?:/.test(origin) || isNormalizedOrigin(origin))) return;
  throwInvalidOption(
    `"${origin}" is not an exact origin; write it as in "https://app.example", with no path, pattern or default port`,
  );
}

function isNormalizedOrigin(origin: string): boolean {
  try {
    return new URL(origin).origin === origin;
  } catch {
    return false;
  }
}

function throwInvalidOption(problem: string): never {
  throw new TypeError(`Cannot serve with this cors: ${problem}`);
}
