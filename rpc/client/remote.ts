import type { AnyRoute, Args } from "@hulla/api";
import { type AnyTable, type OpenRoutes, openRoutes } from "@hulla/api/adapter";
import type { JSONPost, Serializer } from "@hulla/api-request";
import type { Err, Ok } from "@hulla/control";
import type { CallError } from "../endpoint/call_error.ts";
import { isFailureOf } from "../endpoint/fail.ts";
import type { ServedRouter } from "../server/served.ts";
import { isSafeName } from "../wire/names.ts";
import type { AsJSON, PlainJSON } from "./as_json.ts";
import { sendCall } from "./send_call.ts";

/**
 * The client's table for the server's table `T`. With `IsExact`, a serializer carries the
 * results as they are.
 */
export type RemoteTable<T extends AnyTable, IsExact> = {
  /** The endpoints, by name. */
  call: { [N in keyof T["call"]]: RemoteSignature<N, T["call"][N], IsExact> };
};

/** An interface, so that the compiler works a member out only when a call uses it. */
export interface RemoteSignature<Name, OnServer extends AnyTable, IsExact> {
  /** What the endpoint's schemas accept. */
  readonly args: OnServer["args"];
  /** What the endpoint returns, as it arrives. */
  readonly result: IsExact extends true ? OnServer["result"] : Delivered<OnServer["result"]>;
  /** The route object. */
  readonly call: RemoteRoute<Name & string, this["args"], this["result"]>;
  /** The errors that the endpoint or its guards return, as they arrive. */
  readonly failures: FailuresAsDelivered<NonNullable<OnServer["call"]["~failures"]>, IsExact>;
}

/** @internal */
export type FailuresAsDelivered<Failure, IsExact> = IsExact extends true ? Failure
  : Failure extends { status: infer Status; data: infer Data }
    ? CallError & { readonly status: Status; readonly data: AsJSON<Data> }
  : never;

/** The route that calls an endpoint. */
export interface RemoteRoute<Name extends string, A extends Args, Result> {
  /** The endpoint's name. */
  readonly route: Name;
  /** Endpoints are served by `router.call`. */
  readonly method: "call";
  /** Makes the request, which an `fn` interceptor may change. */
  readonly fn: (...args: A) => JSONPost;
  /** Sends it. */
  readonly resolver: (req: JSONPost, ctx: never) => Result;
  /** Whatever fails in a call, it rejects. */
  readonly async: true;
}

/**
 * Most results are plain JSON already, which is far cheaper to see than to work out.
 * @internal
 */
export type Delivered<Pending> = Pending extends Promise<PlainJSON | void> ? Pending
  : Pending extends Promise<infer T> ? Promise<Arrived<T>>
  : never;

/**
 * A Result keeps its methods and its tag. `any` extends both sides of a condition, so it comes first.
 * @internal
 */
export type Arrived<T> = 0 extends 1 & T ? T
  : T extends { pair: unknown } ? ResultAsJSON<T>
  : AsJSON<T>;

/** @internal */
export type ResultAsJSON<T> = T extends { ok: true; tag: infer Tag extends string; value: infer V }
  ? Ok<AsJSON<V>, Tag>
  : T extends { ok: false; tag: infer Tag extends string; error: infer E } ? Err<AsJSON<E>, Tag>
  : AsJSON<T>;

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
  return openRoutes<{ call: unknown }>(
    ["call"],
    (method, route, routerName): AnyRoute | undefined => {
      if (!isSafeName(route) || !isSafeName(routerName)) return undefined;
      const fn = (...args: Args): JSONPost => ({
        url: `/${routerName}/${route}`,
        headers: { "content-type": "application/json" },
        // By position, since a list would turn `undefined` into `null`.
        data: { ...args },
        serializer,
      });
      return {
        route,
        method,
        fn,
        resolver: sendCall,
        async: true,
        "~failed": isFailureOf,
      } as AnyRoute;
    },
  );
}
