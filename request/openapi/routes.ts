import type { AnyRoute } from "@hulla/api";
import { type OpenRoutes, openRoutes } from "@hulla/api/adapter";
import { type HeaderRecord, readHeaders } from "../body/headers.ts";
import type { RequestCallContext, RequestConfig } from "../config.ts";
import { sendsNoBody } from "../plan.ts";
import { METHODS, requestRoute, type Send } from "../route/route.ts";
import type { Read } from "../send/exchange.ts";
import { ACCEPT_JSON, inFull } from "../send/resolve.ts";
import { send } from "../send/send.ts";
import { fieldsOf, refuse } from "../url/values.ts";
import { guessBody, writeBody } from "./body.ts";
import type { OpenAPITable } from "./operation_types.ts";
import { headersOf, urlOf } from "./parameters.ts";
import { readerFor } from "./read.ts";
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
  return wholeRoutes(rules, (read) => read);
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
  return wholeRoutes(rules, inFull);
}

/**
 * Creates non-streaming routes, which read each response as the rules specify. `around` wraps that
 * reader.
 */
function wholeRoutes(
  rules: Rules | undefined,
  around: (read: Read<unknown>) => Read<unknown>,
): object {
  return routesOf(rules, (rule) => {
    const read = around(
      readerFor(rule.read ?? (rules ? rules.defaults?.read ?? "json" : "byType")),
    );
    return (config, ctx) => send(config, ctx, read, ACCEPT_JSON);
  }, (accept) => accept);
}

/**
 * Creates routes for every operation. `acceptOf` returns the `Accept` header to send, given the one
 * in the rules.
 */
export function routesOf(
  rules: Rules | undefined,
  senderFor: (rule: OperationRule) => Send,
  acceptOf: (declared: string | undefined) => string | undefined,
): object {
  return openRoutes<Record<string, unknown>>(
    METHODS,
    (method, path): OperationRoute | undefined => {
      if (!path.startsWith("/")) return undefined;
      const rule = rules?.operations?.[`${method} ${path}`] ?? {};
      const accept = acceptOf(rule.accept ?? rules?.defaults?.accept);
      const source = (input: unknown): RequestConfig =>
        configOf(method, path, input ?? {}, rule, rules, accept);
      const sender = senderFor(rule);
      const route = requestRoute(
        method,
        path,
        source,
        (config, ctx) => sendWithCookies(config as RequestConfig, ctx, sender),
      );
      return Object.assign(route, { "~rule": rule });
    },
  );
}

const INPUT_KEYS = ["path", "query", "header", "cookie", "body", "contentType"];

function configOf(
  method: string,
  template: string,
  input: unknown,
  rule: OperationRule,
  rules: Rules | undefined,
  accept: string | undefined,
): RequestConfig {
  for (const [key] of fieldsOf(input, template)) {
    if (!INPUT_KEYS.includes(key)) {
      refuse(`"${key}"`, template, `the keys are ${INPUT_KEYS.join(", ")}`);
    }
  }
  const { path, query, header, cookie, body, contentType } = input as Record<string, unknown>;
  const defaults = rules?.defaults;
  const url = urlOf(template, path, query, rule, defaults?.query);
  const headers = headersOf(template, header, cookie, rule);
  if (accept) headers.accept = accept;
  if (body === undefined) return { url, headers };

  if (sendsNoBody(method.toUpperCase())) {
    refuse("a body", template, "fetch sends none with GET or HEAD");
  }
  if (
    contentType !== undefined && (typeof contentType !== "string" || !contentType.includes("/"))
  ) {
    refuse('"contentType"', template, 'give a media type, such as "application/json"');
  }
  const chosen = contentType ?? (rules && (rule.body ?? defaults?.body ?? "application/json"));
  const { type, ...content } = chosen
    ? writeBody(body, chosen, rule, defaults?.form)
    : guessBody(body);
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
  sender: Send,
): unknown {
  const defaults = ctx.requestInit?.headers;
  if (!defaults || !(config.headers as HeaderRecord | undefined)?.cookie) {
    return sender(config, ctx);
  }

  const { cookie, ...own } = readHeaders(config.headers);
  const headers = async (): Promise<HeaderRecord> => {
    const shared = readHeaders(
      typeof defaults === "function" ? await defaults(ctx as never) : defaults,
    );
    return { ...shared, cookie: shared.cookie ? `${shared.cookie}; ${cookie}` : cookie };
  };
  return sender({ ...config, headers: own }, {
    ...ctx,
    requestInit: { ...ctx.requestInit, headers },
  });
}
