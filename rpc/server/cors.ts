import { excerpt } from "../wire/excerpt.ts";
import { FILE_HEADER, MARK_HEADER } from "../wire/files.ts";
import { HTTPException } from "./common/http_exception.ts";
import { addToList } from "./write/header_list.ts";
import { refuse } from "./write/respond.ts";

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
const MAX_AGE = "7200";

/** The same handler, which answers preflights itself and lets the listed origins read its answers. */
export function withCORS(
  handler: Handler,
  { origins, credentials = false, headers = [] }: CORSOptions,
): Handler {
  const listed = [origins].flat();
  const isOpen = listed.includes("*");
  if (isOpen && credentials) {
    refuseOption('"*" with credentials would let any site act as your users; list the origins');
  }
  for (const origin of listed) if (origin !== "*") checkOrigin(origin);
  for (const name of headers) {
    if (!/^[\w-]+$/.test(name)) refuseOption(`"${name}" is not the name of a header`);
  }
  const allows = (origin: string | null): boolean => isOpen || listed.includes(origin!);
  const forPreflight = {
    "access-control-allow-methods": "GET, HEAD, POST",
    "access-control-allow-headers": ["authorization", "content-type", MARK_HEADER, ...headers].join(
      ", ",
    ),
    "access-control-max-age": MAX_AGE,
  };

  function preflight(origin: string | null): Response {
    if (allows(origin)) return new Response(null, { status: 204, headers: forPreflight });
    return refuse(
      new HTTPException(403, `The origin "${excerpt(`${origin}`)}" is not in cors.origins`),
    );
  }

  return async (request, ...host) => {
    const origin = request.headers.get("origin");
    const isPreflight = request.method === "OPTIONS" &&
      request.headers.has("access-control-request-method");
    const response = isPreflight ? preflight(origin) : await handler(request, ...host);

    const out = response.headers;
    // Even with no origin, or a cache would hand this answer to a page that has one.
    addToList(out, "vary", "Origin");
    if (!allows(origin)) return response;
    out.set("access-control-allow-origin", isOpen ? "*" : origin!);
    if (credentials) out.set("access-control-allow-credentials", "true");
    addToList(out, "access-control-expose-headers", `retry-after, ${FILE_HEADER}`);
    return response;
  };
}

/** Throws for what no browser sends as an origin, and for "null", which any site can be. */
function checkOrigin(origin: string): void {
  const hasShape = typeof origin === "string" && /^[a-z][a-z\d+.-]*:\/\/[\w.:[\]-]+$/.test(origin);
  // `URL` knows no origin for an app's own scheme, such as `capacitor://localhost`.
  if (hasShape && (!/^https?:/.test(origin) || isAsBrowsersWriteIt(origin))) return;
  refuseOption(
    `"${origin}" is not an exact origin; write it as in "https://app.example", with no path, pattern or default port`,
  );
}

function isAsBrowsersWriteIt(origin: string): boolean {
  try {
    return new URL(origin).origin === origin;
  } catch {
    return false;
  }
}

function refuseOption(state: string): never {
  throw new TypeError(`Cannot serve with this cors: ${state}`);
}
