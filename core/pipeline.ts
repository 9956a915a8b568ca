import { isThenable } from "./maybe_async.ts";
import { type Context, type ExtraContext, overlay } from "./context.ts";
import type { AnyRoute, Args, ArgsOf, Fn, Resolver, ReturnOf } from "./route.ts";
import type { CallForms, SignatureOf } from "./route_table.ts";

/**
 * Wraps a whole call. `next()` runs the rest of the call and returns its result, and `next(extra)`
 * first merges `extra` into the context. The caller receives whatever the middleware returns.
 */
export type Middleware<CTX = object, CallContext = Context<string, string, Args>> = (
  ctx: CTX & CallContext,
  next: (extra?: ExtraContext<CTX>) => unknown,
) => unknown;

/** Hooks that can inspect or replace a value at three points in each call to the routes `R`. */
export interface Interceptors<CTX, R extends AnyRoute, RouterName extends string = string> {
  /** Intercepts the caller's arguments. It runs first. */
  readonly args?: (
    args: RouteArgs<R>,
    ctx: CTX & RouteContext<R, RouterName>,
  ) => Readonly<RouteArgs<R>>;
  /** Intercepts the result of the route's function. */
  readonly fn?: (
    result: FnResult<R>,
    ctx: CTX & RouteContext<R, RouterName>,
  ) => FnResult<R> | (R extends { async: true } ? Promise<FnResult<R>> : never);
  /** Intercepts the result of the route's resolver, if the route has one. */
  readonly resolver?: (
    result: RouteResult<R>,
    ctx: CTX & RouteContext<R, RouterName>,
  ) => RouteResult<R>;
}

/**
 * A union of one context for each route in `R`, so that checking `ctx.route` narrows `ctx.args`.
 * @internal
 */
export type RouteContext<R, RouterName extends string> = R extends AnyRoute
  ? Context<R["route"], R["method"], MiddlewareArgs<R>, RouterName>
  : never;

/** @internal */
export type RouteArgs<R extends AnyRoute> = R extends { untrusted: true } ? Args : ArgsOf<R["fn"]>;

/** @internal */
export type MiddlewareArgs<R extends AnyRoute> = [CallForms<R>] extends [never] ? RouteArgs<R>
  : Extract<CallForms<R>["seenArgs" & keyof CallForms<R>], Args>;

/** @internal */
export type FnResult<R extends AnyRoute> = R extends { async: true } ? Awaited<ReturnOf<R["fn"]>>
  : ReturnOf<R["fn"]>;

/** @internal */
export type RouteResult<R> = R extends AnyRoute ? SignatureOf<R>["result"] : never;

/** The runtime (type-erased) shape of a route. */
export interface RuntimeRoute extends AnyRoute {
  /**
   * `"~async"` is a variant of `fn` that may return a promise. Routes marked `async` call it
   * instead.
   */
  readonly fn: Fn<Args, unknown> & { readonly "~async"?: Fn<Args, unknown> };
  readonly resolver?: Resolver<RuntimeContext, unknown> | undefined;
  /**
   * Calls `fn` for the router, so that a route can inspect its result without wrapping the user's
   * function. `isIntercepted` says that an `fn` interceptor will get the result, and may mutate it.
   */
  readonly "~call"?: (
    fn: Fn<Args, unknown>,
    ctx: RuntimeContext,
    isIntercepted: boolean,
  ) => unknown;
}

/** The runtime (type-erased) shape of a call's context. */
export interface RuntimeContext {
  args: Args;
}

/** The runtime (type-erased) shape of a middleware. */
export type RuntimeMiddleware = Middleware<object, RuntimeContext>;

/** The runtime (type-erased) shape of a router's interceptors. */
export interface RuntimeInterceptors {
  readonly args?: Resolver<RuntimeContext, Args>;
  readonly fn?: Resolver<RuntimeContext, unknown>;
  readonly resolver?: Resolver<RuntimeContext, unknown>;
}

/** Runs `step`. For a route marked `async`, a throw becomes a rejection. */
export function promisifyIfAsync(route: RuntimeRoute, step: () => unknown): unknown {
  if (!route.async) return step();
  try {
    return Promise.resolve(step());
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Creates the function that runs a call: the middleware, then the route and its interceptors. */
export function createPipeline(
  middleware: RuntimeMiddleware[],
  interceptors: RuntimeInterceptors = {},
): Step {
  return middleware.reduceRight(wrapInMiddleware, createRouteStep(interceptors));
}

type Step = (route: RuntimeRoute, ctx: RuntimeContext) => unknown;

/** Returns a step that runs `inner` inside a middleware. */
function wrapInMiddleware(inner: Step, middleware: RuntimeMiddleware): Step {
  return (route, ctx) => {
    const next = (extra?: object): unknown =>
      promisifyIfAsync(route, () => inner(route, extra ? overlay(ctx, extra) : ctx));
    return middleware(ctx, next);
  };
}

/** Returns the step that runs a route's function, its resolver and the interceptors. */
function createRouteStep(
  { args: onArgs, fn: onFn, resolver: onResolver }: RuntimeInterceptors,
): Step {
  return (route, ctx) => {
    if (onArgs) {
      // Copy the context, so that middleware that calls `next` again starts from the original
      // arguments.
      ctx = overlay(ctx);
      ctx.args = onArgs(ctx.args, ctx);
    }
    const { resolver } = route;
    const fn = route.async ? route.fn["~async"] ?? route.fn : route.fn;
    let result = route["~call"] ? route["~call"](fn, ctx, !!onFn) : fn(...ctx.args);
    if (onFn) {
      result = route.async && isThenable(result)
        ? result.then((value) => onFn(value, ctx))
        : onFn(result, ctx);
    }
    if (!resolver) return result;
    result = resolver(result, ctx);
    return onResolver ? onResolver(result, ctx) : result;
  };
}
