import { withCORS } from "../../server/cors.ts";
import { handleRequest } from "../../server/handle_request.ts";
import { withLimits } from "../../server/list_endpoints.ts";
import { normalizePrefix } from "../../server/matcher.ts";
import { RequestScope } from "../../server/request_scope.ts";
import type { ContextRequirement, ServeConfig } from "../../server/serve.ts";
import { createSettings } from "../../server/settings.ts";
import { listOperations, type RestRoutes } from "../table/rest.ts";
import { createRestMatcher } from "./matcher.ts";
import { createPages } from "./pages.ts";
import { createExceptionResponse } from "./problem.ts";
import { createRestProtocol } from "./rest_protocol.ts";

/** The options of {@linkcode serveRest}. Those that `serve` has too mean the same. */
export interface ServeRestConfig<
  Routes extends RestRoutes = RestRoutes,
  Host extends unknown[] = [],
> extends Omit<ServeConfig<Routes["router"], Host>, "routers" | "serializer" | "maxBatch"> {
  /** The tables from `rest`. */
  readonly routes: readonly Routes[];
  /** An OpenAPI document to serve at `{prefix}/openapi.json`, without running `context`. */
  readonly document?: object | undefined;
  /** The URL of Scalar's script. With it, the document's reference page is served at `{prefix}/docs`. */
  readonly reference?: string | undefined;
}

/**
 * Creates a `fetch`-style handler that serves REST tables under `prefix`. It mounts as `serve`'s does, and
 * never rejects. Errors are `application/problem+json`.
 *
 * @example
 * ```ts
 * import { serverApi } from "@hulla/api-rpc";
 * import { rest, serveRest } from "@hulla/api-rpc/rest";
 * import { z } from "zod";
 *
 * const a = serverApi();
 * const math = a.router({ name: "math", routes: [a.endpoint.get("double", z.int(), (n) => n * 2)] });
 * const handler = serveRest({ prefix: "/v1", routes: [rest(math, { "GET /double/:n": { to: "double" } })] });
 *
 * const response = await handler(new Request("https://app.example/v1/double/4"));
 * await response.json(); // 8
 * ```
 *
 * @throws {TypeError} If two routes conflict, or the document or its page would hide one.
 */
export function serveRest<
  Routes extends RestRoutes,
  Host extends unknown[] = [],
  NeedsContext = false,
>(
  config:
    & ServeRestConfig<Routes, Host>
    & ContextRequirement<Routes["router"], NeedsContext, "routes">,
): (
  request: Request,
  ...host: [] extends Host ? { [I in keyof Host]: unknown } : Host
) => Promise<Response>;
export function serveRest(
  config: ServeRestConfig<RestRoutes, unknown[]>,
): (request: Request) => Promise<Response> {
  const { prefix, routes, cors, document, reference, trailingSlash } = config;
  const settings = createSettings(config);
  const base = normalizePrefix(prefix);
  const operations = listOperations(routes).map((operation) => ({
    ...operation,
    target: withLimits(operation.endpoint, settings.maxBytes),
  }));
  const pages = createPages(base, document, reference);
  for (const page of pages) {
    const hidden = operations.find(({ segments }) => segments.join("/") === page.segments[0]);
    if (hidden) {
      throw new TypeError(`Cannot route "${hidden.key}": the document or its page has that path`);
    }
  }
  const match = createRestMatcher(base, [...operations, ...pages], trailingSlash === true);
  const protocol = createRestProtocol(cors);

  const handler = (request: Request, ...host: unknown[]): Promise<Response> =>
    handleRequest(match(request), new RequestScope(request, host, settings), protocol);
  return cors
    ? withCORS(handler, cors, "GET, HEAD, POST, PUT, PATCH, DELETE", createExceptionResponse)
    : handler;
}
