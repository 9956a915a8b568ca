import type { AnyRoute } from "@hulla/api";
import { type OpenRoutes, openRoutes } from "@hulla/api/adapter";
import { type HeaderRecord, normalizeHeaders } from "../body/headers.ts";
import type { RequestCallContext, RequestConfig } from "../config.ts";
import { isBodylessMethod } from "../plan.ts";
import { createRequestRoute, METHODS, type RuntimeResolver } from "../route/route.ts";
import type { ResponseReader } from "../send/execute_request.ts";
import { ACCEPT_JSON, withStatusAndHeaders } from "../send/resolve.ts";
import { send } from "../send/send.ts";
import { getFields, throwUnencodable } from "../url/values.ts";
import { inferBody, serializeBody } from "./body.ts";
import type { OpenAPITable } from "./operation_types.ts";
import { buildHeaders, buildOperationURL } from "./parameters.ts";
import { createReader } from "./read.ts";
import type { OperationRule, Rules } from "./rules.ts";

/** The runtime (type-erased) shape of an operation's route. */
export interface OperationRoute extends AnyRoute {
  readonly "~rule"?: OperationRule;
}

/**
 * Creates a route for every operation in an OpenAPI document, named by its path.
 * `@hulla/api-openapi` generates `Paths` and `rules`. Types from openapi-typescript also work,
 * without `rules`, if the API only uses JSON and OpenAPI's default parameter styles.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { openapi } from "@hulla/api-request/openapi";
 *
 * type paths = { "/orders": { get: { parameters: { query?: { ids?: number[] } }; responses: never } } };
 * const rules = { defaults: { query: { explode: false } } };
 *
 * const fetch = (url: string) => Response.json(url); // a stub server
 * const shop = api({ context: { requestInit: { fetch } } }).router({ name: "shop", routes: openapi<paths>(rules) });
 * await shop.get("/orders", { query: { ids: [1, 2] } }); // "/orders?ids=1,2"
 * ```
 */
export function openapi<Paths extends object>(
  rules?: Rules,
): OpenRoutes<OpenAPITable<Paths, false>>;
export function openapi(rules?: Rules): object {
  return createBufferedRoutes(rules, (read) => read);
}

/**
 * Like {@linkcode openapi}, but each call resolves to `{ data, status, headers }`, as with
 * `resolveFull`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { openapiFull } from "@hulla/api-request/openapi";
 *
 * type paths = { "/orders": { get: { responses: { 200: { content: { "application/json": number[] } } } } } };
 *
 * const fetch = () => Response.json([7], { headers: { "x-total": "1" } }); // a stub server
 * const shop = api({ context: { requestInit: { fetch } } }).router({ name: "shop", routes: openapiFull<paths>() });
 * (await shop.get("/orders")).headers["x-total"]; // "1"
 * ```
 */
export function openapiFull<Paths extends object>(
  rules?: Rules,
): OpenRoutes<OpenAPITable<Paths, true>>;
export function openapiFull(rules?: Rules): object {
  return createBufferedRoutes(rules, withStatusAndHeaders);
}

/**
 * Creates non-streaming routes, which read each response as the rules specify. `wrapReader` wraps
 * that reader.
 */
function createBufferedRoutes(
  rules: Rules | undefined,
  wrapReader: (read: ResponseReader<unknown>) => ResponseReader<unknown>,
): object {
  return createOperationRoutes(rules, (rule) => {
    const read = wrapReader(
      createReader(rule.read ?? (rules ? rules.defaults?.read ?? "json" : "byType")),
    );
    return (config, ctx) => send(config, ctx, read, ACCEPT_JSON);
  }, (accept) => accept);
}

/**
 * Creates routes for every operation. `getAccept` returns the `Accept` header to send, given the
 * one in the rules.
 */
export function createOperationRoutes(
  rules: Rules | undefined,
  createResolver: (rule: OperationRule) => RuntimeResolver,
  getAccept: (declared: string | undefined) => string | undefined,
): object {
  return openRoutes<Record<string, unknown>>(
    METHODS,
    (method, path): OperationRoute | undefined => {
      if (!path.startsWith("/")) return undefined;
      const rule = rules?.operations?.[`${method} ${path}`] ?? {};
      const accept = getAccept(rule.accept ?? rules?.defaults?.accept);
      const source = (input: unknown): RequestConfig =>
        buildConfig(method, path, input ?? {}, rule, rules, accept);
      const resolver = createResolver(rule);
      const route = createRequestRoute(
        method,
        path,
        source,
        (config, ctx) => sendWithCookies(config as RequestConfig, ctx, resolver),
      );
      return Object.assign(route, { "~rule": rule });
    },
  );
}

const INPUT_KEYS = ["path", "query", "header", "cookie", "body", "contentType"];

function buildConfig(
  method: string,
  template: string,
  input: unknown,
  rule: OperationRule,
  rules: Rules | undefined,
  accept: string | undefined,
): RequestConfig {
  for (const [key] of getFields(input, template)) {
    if (!INPUT_KEYS.includes(key)) {
      throwUnencodable(`"${key}"`, template, `the keys are ${INPUT_KEYS.join(", ")}`);
    }
  }
  const { path, query, header, cookie, body, contentType } = input as Record<string, unknown>;
  const defaults = rules?.defaults;
  const url = buildOperationURL(template, path, query, rule, defaults?.query);
  const headers = buildHeaders(template, header, cookie, rule);
  if (accept) headers.accept = accept;
  if (body === undefined) return { url, headers };

  if (isBodylessMethod(method.toUpperCase())) {
    throwUnencodable("a body", template, "fetch sends none with GET or HEAD");
  }
  if (
    contentType !== undefined && (typeof contentType !== "string" || !contentType.includes("/"))
  ) {
    throwUnencodable('"contentType"', template, 'give a media type, such as "application/json"');
  }
  const mediaType = contentType ?? (rules && (rule.body ?? defaults?.body ?? "application/json"));
  const { type, ...content } = mediaType
    ? serializeBody(body, mediaType, rule, defaults?.form)
    : inferBody(body);
  if (type) headers["content-type"] = type;
  return { url, headers, ...content };
}

/**
 * Sends a request with its cookie parameters appended to the default cookies. Any other header
 * replaces its default.
 */
function sendWithCookies(
  config: RequestConfig,
  ctx: RequestCallContext,
  resolver: RuntimeResolver,
): unknown {
  const defaults = ctx.requestInit?.headers;
  if (!defaults || !(config.headers as HeaderRecord | undefined)?.cookie) {
    return resolver(config, ctx);
  }

  const { cookie, ...routeHeaders } = normalizeHeaders(config.headers);
  const headers = async (): Promise<HeaderRecord> => {
    const defaultHeaders = normalizeHeaders(
      typeof defaults === "function" ? await defaults(ctx as never) : defaults,
    );
    return {
      ...defaultHeaders,
      cookie: defaultHeaders.cookie ? `${defaultHeaders.cookie}; ${cookie}` : cookie,
    };
  };
  return resolver({ ...config, headers: routeHeaders }, {
    ...ctx,
    requestInit: { ...ctx.requestInit, headers },
  });
}
