import { type ReservedKey, validateContext } from "./context.ts";
import { createRouter, type RouterConfig, type RuntimeRouterConfig } from "./create_router.ts";
import type { AnyRoutes, InferTable } from "./open_routes.ts";
import type { Middleware, RuntimeMiddleware } from "./pipeline.ts";
import { procedure, type ProcedureMaker } from "./procedure.ts";
import type { Router } from "./router.ts";
import type { FittedAdapters } from "./router_adapter.ts";

/** The options of {@linkcode api}. */
export interface ApiConfig<CTX, Methods> {
  /**
   * Values that every resolver, interceptor and middleware can read. The object is read again on
   * each call, so changes to it take effect.
   * @default {}
   */
  readonly context?:
    & CTX
    & NoInfer<
      // The second member accepts a generic context, for which the first stays unresolved.
      | ForbidKeys<CTX, ReservedKey, "This name is set by the router">
      | { [K in ReservedKey]?: never }
    >;
  /** Returns extra members to add to the api, such as `{ request: request(ctx) }`. */
  readonly methods?: (
    context: CTX,
  ) => Methods & NoInfer<ForbidKeys<Methods, keyof Api<CTX>, "This name is taken by the api">>;
  /**
   * Middleware that wraps every call of every router. The first is outermost.
   * @default []
   */
  readonly middleware?: readonly Middleware<NoInfer<CTX>>[];
}

/**
 * Makes it a type error, whose message shows `Why`, for `T` to have any of the keys `K`.
 * @internal
 */
export type ForbidKeys<T, K, Why> = KeysOfUnion<T> & K extends never ? unknown
  : string extends keyof T ? unknown
  : Why;

/** @internal */
export type KeysOfUnion<T> = T extends unknown ? keyof T : never;

/** Creates routes and routers that share the context `CTX`. */
export interface Api<CTX> {
  /** Creates a route from a plain function. Call it with `router.call`. */
  readonly procedure: ProcedureMaker<CTX>;
  /**
   * Creates a router.
   *
   * @throws {TypeError} If two routes share a name and a method, or if the name of a method or an
   * adapter would shadow part of the router.
   */
  readonly router: RouterMaker<CTX>;
}

/** The type of `router`. */
export type RouterMaker<CTX> = <
  Name extends string,
  const Routes extends AnyRoutes<Name>,
  Added extends object = object,
>(
  config: RouterConfig<Name, Routes, CTX, Added>,
) => RouterWith<InferTable<Routes>, Name, CTX, Added>;

/**
 * A router with the adapters `Added`. Because this alias is exported, a declaration file contains
 * the route table once, rather than once for each adapter.
 */
export type RouterWith<T, Name extends string, CTX, Added extends object> =
  & Router<T, Name, CTX>
  & FittedAdapters<Added, T, Name>;

/**
 * Creates an api: the builders for routes and routers that share a context and middleware.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 *
 * const a = api({ context: { greeting: "Hello" } });
 * const people = a.router({
 *   name: "people",
 *   routes: [
 *     a.procedure("greet", (name: string) => name.trim(), (name, ctx) => `${ctx.greeting}, ${name}`),
 *   ],
 * });
 * people.call("greet", " world "); // "Hello, world"
 * ```
 *
 * @throws {TypeError} If the context uses a name that the router sets, or if `methods` returns
 * `procedure` or `router`.
 */
export function api<const CTX extends object = Record<never, never>, Methods = unknown>(
  // The second member infers `CTX` as a whole. The first would split a union into its members.
  config?: ApiConfig<CTX, Methods> & { readonly context?: CTX },
): Api<CTX> & Methods;
export function api({ context = {}, methods, middleware }: {
  context?: object;
  methods?: (context: never) => unknown;
  middleware?: unknown;
} = {}): object {
  validateContext(context);
  const custom = { ...methods?.(context as never) as object };
  const builtIn = {
    procedure,
    router: (config: RuntimeRouterConfig) =>
      createRouter(config, context, middleware as RuntimeMiddleware[]),
  };
  for (const key in builtIn) {
    if (key in custom) throw new TypeError(`Cannot use "${key}" in methods: the name is taken`);
  }
  return { ...custom, ...builtIn };
}
