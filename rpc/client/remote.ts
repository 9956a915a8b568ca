import type { AnyRoute, Args, Fn } from "@hulla/api";
import { type OpenRoutes, openRoutes } from "@hulla/api/adapter";
import type { JSONPost, Serializer } from "@hulla/api-request";
import { copyData } from "@hulla/api-request/internal";
import { isReturnedBy } from "../errors/returned_by.ts";
import type { ServedRouter } from "../endpoint/served.ts";
import { isSafeName } from "../wire/names.ts";
import type { RemoteTable } from "./remote_types.ts";
import { sendCall, sendStream } from "./send_call.ts";

/**
 * Creates the client's routes from a served router's type. Each call is a request to `baseURL`, and
 * its result is typed as it is after a JSON round trip.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { remote, serverApi } from "@hulla/api-rpc";
 *
 * // On the server. A client imports only its type.
 * const a = serverApi();
 * const onServer = a.router({ name: "clock", routes: [a.endpoint("now", [], () => new Date())] });
 *
 * const clock = api({ context: { baseURL: "/rpc" } }).router({ name: "clock", routes: remote<typeof onServer>() });
 * const now = () => clock.call("now"); // Promise<string>
 * ```
 */
export function remote<Router extends ServedRouter>(): OpenRoutes<
  RemoteTable<Router["~routes"], false>,
  Router["routerName"]
>;
/** Creates the client's routes for a server with a `serializer`. Results keep their exact types. */
export function remote<Router extends ServedRouter>(
  options: { readonly serializer: Serializer },
): OpenRoutes<RemoteTable<Router["~routes"], true>, Router["routerName"]>;
export function remote({ serializer }: { serializer?: Serializer } = {}): object {
  function createRoute(method: string, route: string, routerName: string): AnyRoute | undefined {
    if (!isSafeName(route) || !isSafeName(routerName)) return undefined;
    const isStream = method === "stream";
    const fn = (...args: Args): JSONPost => ({
      url: `/${routerName}/${route}`,
      // `accept` is set on the request itself, so that a default header cannot override it.
      headers: {
        "content-type": "application/json",
        ...isStream && { accept: "text/event-stream" },
      },
      // An object keyed by position, because JSON turns `undefined` in an array into `null`.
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
      // Skip a method whose name one of the user's adapters has. Version 2.1.0 allowed those names.
      const methods = ["call", ...["get", "stream"].filter((method) => !(method in adapters))];
      return openRoutes<Record<string, unknown>>(methods, createRoute)["~index"](routerName);
    },
  };
}

/** An `fn` interceptor may mutate the request, whose `data` contains the caller's own objects. */
function callSource(
  fn: Fn<Args, JSONPost>,
  ctx: { args: Args },
  isIntercepted: boolean,
): JSONPost {
  const request = fn(...ctx.args);
  return isIntercepted ? { ...request, data: copyData(request.data) } : request;
}
