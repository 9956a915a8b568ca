import { truncate } from "../wire/truncate.ts";
import { FILE_HEADER, NONCE_HEADER } from "../wire/files.ts";
import { HTTPException } from "./common/http_exception.ts";
import { appendUnique } from "./write/header_list.ts";

/** Which other origins may call the handler from a browser. */
export interface CORSOptions {
  /** The allowed origins, such as `"https://app.example"`, matched exactly. `"*"` allows any. */
  readonly origins: readonly string[] | "*";
  /**
   * Allows requests with cookies. The client must also set `credentials: "include"`.
   * @default false
   */
  readonly credentials?: boolean | undefined;
  /**
   * Request headers to allow in addition to `Authorization`, `Content-Type` and `X-RPC`.
   * @default []
   */
  readonly headers?: readonly string[] | undefined;
}

type RequestHandler = (request: Request, ...host: unknown[]) => Promise<Response>;

/** The longest time that Chromium caches a preflight response. */
const MAX_AGE_SECONDS = "7200";

/** Wraps a handler to respond to preflights, and to add CORS headers for the allowed origins. */
export function withCORS(
  handler: RequestHandler,
  { origins, credentials = false, headers = [] }: CORSOptions,
  methods: string,
  createErrorResponse: (exception: HTTPException) => Response,
): RequestHandler {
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
    "access-control-allow-methods": methods,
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
    // Set this even without an `Origin`, or a cache could reuse the response for a request with
    // one.
    appendUnique(responseHeaders, "vary", "Origin");
    if (!isAllowed(origin)) return response;
    responseHeaders.set("access-control-allow-origin", isWildcard ? "*" : origin!);
    if (credentials) responseHeaders.set("access-control-allow-credentials", "true");
    appendUnique(responseHeaders, "access-control-expose-headers", `retry-after, ${FILE_HEADER}`);
    return response;
  };
}

/**
 * Throws for a value that no browser sends as `Origin`, and for "null", which any site can send.
 */
function assertExactOrigin(origin: string): void {
  const hasShape = typeof origin === "string" && /^[a-z][a-z\d+.-]*:\/\/[\w.:[\]-]+$/.test(origin);
  // `URL` has no origin for a custom scheme, such as `capacitor://localhost`.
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
