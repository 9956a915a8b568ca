import type { AnyRoute, Args, Fn } from "@hulla/api";
import { type OpenRoutes, openRoutes } from "@hulla/api/adapter";
import type { JSONPost, Serializer } from "@hulla/api-request";
import { copyForInterceptor } from "@hulla/api-request/internal";
import { isReturnedBy } from "../errors/returned_by.ts";
import type { ServedRouter } from "../endpoint/served.ts";
import { isSafeName } from "../wire/names.ts";
import type { RemoteTable } from "./remote_types.ts";
import { sendCall, sendStream } from "./send_call.ts";

/**
 * The routes of a served router, from its type alone. Each call is a request to `baseURL`, and its
 * result is typed as JSON delivers it.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { endpoint, remote, served } from "@hulla/api-rpc";
 *
 * // On the server. A client imports only its type.
 * const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
 * const onServer = a.router({ name: "clock", routes: [a.endpoint("now", [], () => new Date())], adapters: { served } });
 *
 * const clock = api({ context: { baseURL: "/rpc" } }).router({ name: "clock", routes: remote<typeof onServer>() });
 * const now = () => clock.call("now"); // Promise<string>
 * ```
 */
export function remote<Router extends ServedRouter>(): OpenRoutes<
  RemoteTable<Router["~routes"], false>,
  Router["routerName"]
>;
/** The same for a server that has `serializer`, with its results typed exactly. */
export function remote<Router extends ServedRouter>(
  options: { readonly serializer: Serializer },
): OpenRoutes<RemoteTable<Router["~routes"], true>, Router["routerName"]>;
export function remote({ serializer }: { serializer?: Serializer } = {}): object {
  function createRoute(method: string, route: string, routerName: string): AnyRoute | undefined {
    if (!isSafeName(route) || !isSafeName(routerName)) return undefined;
    const isStream = method === "stream";
    const fn = (...args: Args): JSONPost => ({
      url: `/${routerName}/${route}`,
      // Here, so that a default `accept` does not replace it.
      headers: {
        "content-type": "application/json",
        ...isStream && { accept: "text/event-stream" },
      },
      // By position, since a list would turn `undefined` into `null`.
      data: { ...args },
      serializer,
    });
    const resolver = isStream ? sendStream : sendCall;
    return {
      route,
      method,
      fn,
      resolver,
      async: true,
      "~call": callSource,
      "~failed": isReturnedBy,
    } as AnyRoute;
  }
  return {
    "~index"(routerName: string, adapters: object = {}): unknown {
      // An app's adapter that has the name of one of these keeps it.
      const methods = ["call", ...["get", "stream"].filter((method) => !(method in adapters))];
      return openRoutes<Record<string, unknown>>(methods, createRoute)["~index"](routerName);
    },
  };
}

/** An `fn` interceptor may mutate the request, whose `data` contains the caller's own objects. */
function callSource(fn: Fn<Args, unknown>, ctx: { args: Args }, isIntercepted: boolean): unknown {
  const request = fn(...ctx.args);
  return isIntercepted ? copyForInterceptor(request) : request;
}
