import { type ReservedKey, validateContext } from "./context.ts";
import { createRouter, type RouterConfig, type RuntimeRouterConfig } from "./create_router.ts";
import type { AnyRoutes, InferTable } from "./open_routes.ts";
import type { Middleware, RuntimeMiddleware } from "./pipeline.ts";
import { procedure, type ProcedureMaker } from "./procedure.ts";
import type { Router } from "./router.ts";
import type { FittedAdapters } from "./router_adapter.ts";

/** What {@linkcode api} takes. */
export interface ApiConfig<CTX, Methods> {
  /** Values that every resolver, interceptor and middleware can read. It is read at each call. */
  readonly context?:
    & CTX
    & NoInfer<
      // The second member admits a generic context, for which the first is never worked out.
      | ForbidKeys<CTX, ReservedKey, "This name is set by the router">
      | { [K in ReservedKey]?: never }
    >;
  /** Returns further members for the api, such as `{ request: request(ctx) }`. */
  readonly methods?: (
    context: CTX,
  ) => Methods & NoInfer<ForbidKeys<Methods, keyof Api<CTX>, "This name is taken by the api">>;
  /** Wraps every call of every router; the first is outermost. */
  readonly middleware?: readonly Middleware<NoInfer<CTX>>[];
}

/**
 * Refuses the keys `K` in `T`, with a message that shows `Why`.
 * @internal
 */
export type ForbidKeys<T, K, Why> = KeysOfUnion<T> & K extends never ? unknown
  : string extends keyof T ? unknown
  : Why;

/** @internal */
export type KeysOfUnion<T> = T extends unknown ? keyof T : never;

/** Makes routes and routers that share the context `CTX`. */
export interface Api<CTX> {
  /** Makes a route of a plain function, served by `router.call`. */
  readonly procedure: ProcedureMaker<CTX>;
  /**
   * Makes a router.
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
 * A router with the adapters `Added`. Under this name, a declaration file holds the table once, rather
 * than once for each adapter.
 */
export type RouterWith<T, Name extends string, CTX, Added extends object> =
  & Router<T, Name, CTX>
  & FittedAdapters<Added, T, Name>;

/**
 * Starts an api, which makes routes and routers that share a context and middleware.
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
  // Only the second part is inferred from whole. From the first, a union comes member by member.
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
