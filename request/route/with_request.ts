import { isThenable } from "@hulla/api/adapter";
import { type HeaderRecord, normalizeHeaders } from "../body/headers.ts";
import type { AnyCallContext, HeadersSource, RequestContext, RequestDefaults } from "../config.ts";

type Defaults = RequestDefaults<never>;

/**
 * Returns a copy of the router with `defaults` merged into its `requestInit`. Options are
 * overridden key by key, and headers by name. It works even if the API's context has no
 * `requestInit`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { request, resolve, withRequest } from "@hulla/api-request";
 *
 * const a = api({ methods: (ctx) => ({ request: request(ctx) }) });
 * const stock = a.router({ name: "stock", routes: [a.request.get("count", "/count", resolve)] });
 * await withRequest(stock, { fetch: () => Response.json(12) }).get("count"); // 12
 * ```
 */
export function withRequest<R extends { readonly context: object; readonly with: unknown }>(
  router: R,
  defaults: RequestDefaults<R["context"] & AnyCallContext>,
): R;
export function withRequest(
  router: { readonly context: RequestContext<never>; with(extra: object): unknown },
  defaults: Defaults,
): unknown {
  const definedEntries = Object.entries(defaults).filter(([, value]) => value !== undefined);
  const options: Defaults = Object.fromEntries(definedEntries);
  return router.with({
    // A getter, because the context is read again on each call.
    get requestInit(): Defaults {
      const { requestInit } = router.context;
      return {
        ...requestInit,
        ...options,
        headers: mergeHeaderLayers([requestInit?.headers, options.headers]),
      };
    },
  });
}

/** Merges layers of default headers. The result is a function only if one of the layers is. */
function mergeHeaderLayers(layers: Defaults["headers"][]): Defaults["headers"] {
  if (!layers.some((layer) => typeof layer === "function")) {
    return mergeHeaders(layers as HeadersSource[]);
  }
  return (ctx) => {
    const sources = layers.map((layer) => typeof layer === "function" ? layer(ctx) : layer);
    return sources.some(isThenable)
      ? Promise.all(sources).then(mergeHeaders)
      : mergeHeaders(sources as HeadersSource[]);
  };
}

function mergeHeaders(sources: (HeadersSource | undefined)[]): HeaderRecord {
  return Object.assign({}, ...sources.map(normalizeHeaders));
}
