import { type Context, type ExtraContext, overlay } from "./context.ts";
import type { AnyRoute, Args, ArgsOf, Fn, Resolver, ReturnOf } from "./route.ts";
import type { SignatureOf } from "./route_table.ts";

/**
 * Wraps a whole call. `next()` runs the rest and returns its result; `next(extra)` first lays `extra`
 * over the context. What the middleware returns is what the caller gets.
 */
export type Middleware<CTX = object, CallContext = Context<string, string, Args>> = (
  ctx: CTX & CallContext,
  next: (extra?: ExtraContext<CTX>) => unknown,
) => unknown;

/** Functions that see, and may replace, a value at three points of each call to the routes `R`. */
export interface Interceptors<CTX, R extends AnyRoute, RouterName extends string = string> {
  /** Runs first, on the caller's arguments. */
  readonly args?: (
    args: ArgsOf<R["fn"]>,
    ctx: CTX & ContextOf<R, RouterName>,
  ) => Readonly<ArgsOf<R["fn"]>>;
  /** Runs on what the route's function returned. */
  readonly fn?: (
    result: FnValueOf<R>,
    ctx: CTX & ContextOf<R, RouterName>,
  ) => FnValueOf<R> | (R extends { async: true } ? Promise<FnValueOf<R>> : never);
  /** Runs on what the route's resolver returned, where the route has one. */
  readonly resolver?: (
    result: ResultOf<R>,
    ctx: CTX & ContextOf<R, RouterName>,
  ) => ResultOf<R>;
}

/**
 * One context for each of the routes `R`, so that checking `ctx.route` narrows `ctx.args`.
 * @internal
 */
export type ContextOf<R, RouterName extends string> = R extends AnyRoute
  ? Context<R["route"], R["method"], ArgsOf<R["fn"]>, RouterName>
  : never;

/** @internal */
export type FnValueOf<R extends AnyRoute> = R extends { async: true } ? Awaited<ReturnOf<R["fn"]>>
  : ReturnOf<R["fn"]>;

/** @internal */
export type ResultOf<R> = R extends AnyRoute ? SignatureOf<R>["result"] : never;

/** A route as the running code sees it. */
export interface RunnableRoute extends AnyRoute {
  readonly fn: Fn<Args, unknown>;
  readonly resolver?: Resolver<RunContext, unknown> | undefined;
}

/** A call's context as the running code sees it. */
export interface RunContext {
  args: Args;
}

/** A middleware as the running code sees it. */
export type RunnableMiddleware = Middleware<object, RunContext>;

/** A router's interceptors as the running code sees them. */
export interface RunnableInterceptors {
  readonly args?: Resolver<RunContext, Args>;
  readonly fn?: Resolver<RunContext, unknown>;
  readonly resolver?: Resolver<RunContext, unknown>;
}

/** Runs `step`. For a route marked `async`, a throw becomes a rejection. */
export function guarded(route: RunnableRoute, step: () => unknown): unknown {
  return route.async ? new Promise((resolve) => resolve(step())) : step();
}

/** Makes the function that runs a call: the middleware, then the route between its interceptors. */
export function pipeline(
  middleware: RunnableMiddleware[],
  { args, fn, resolver }: RunnableInterceptors = {},
): Step {
  return middleware.reduceRight<Step>(
    (next, layer) => (route, ctx) =>
      layer(ctx, (extra) => guarded(route, () => next(route, extra ? overlay(ctx, extra) : ctx))),
    (route, original) => {
      // A copy, so that middleware which calls `next` again starts from the caller's arguments.
      const ctx = args ? overlay(original) : original;
      if (args) ctx.args = args(ctx.args, ctx);
      const { fn: routeFn, resolver: routeResolver } = route;
      let result = routeFn(...ctx.args);
      if (fn) {
        result = route.async && (result as Promise<unknown> | undefined)?.then !== undefined
          ? (result as Promise<unknown>).then((value) => fn(value, ctx))
          : fn(result, ctx);
      }
      if (!routeResolver) return result;
      result = routeResolver(result, ctx);
      return resolver ? resolver(result, ctx) : result;
    },
  );
}

type Step = (route: RunnableRoute, ctx: RunContext) => unknown;
