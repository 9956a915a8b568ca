import type { Context, Fn, Resolver } from "@hulla/api";
import type {
  AnyCallContext,
  LooseConfig,
  RequestConfig,
  RequestContext,
  RequestTarget,
} from "../config.ts";
import type { FromFirstName, PathNames, TemplateParams } from "../url/template_types.ts";
import type { Checked, CheckedDefaults } from "./source_checks.ts";
import { fromSource } from "./from_source.ts";
import { METHODS, type Send } from "./route.ts";

/** What a request route is made from: a target, or a function of its arguments that returns one. */
export type RequestSource<Method extends string = string> =
  | RequestTarget<Method>
  | SourceFn<Method>;

/** @internal */
export type SourceFn<Method extends string> = (
  ...args: never
) => RequestTarget<Method> | Promise<RequestTarget<Method>>;

/**
 * A route that sends what the source `S` describes, and gives a promise of `Result`. `RN` is the router
 * that its resolver's annotation names.
 */
export interface RequestRoute<Name extends string, Method extends string, S, Result, RN = string> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** The HTTP method, in lower case. */
  readonly method: Method;
  /** Makes the request's target from the caller's arguments. */
  readonly fn: Fn<SourceArgs<S, RN>, Editable<SourceResult<S>, Method>>;
  /** Sends the request. */
  // deno-lint-ignore no-explicit-any -- the context was checked when the route was made
  readonly resolver: Resolver<any, Editable<SourceResult<S>, Method>, Promise<Result>>;
  /** Whatever fails in a call, it rejects. */
  readonly async: true;
  /**
   * Type-level only: the further forms of call, where the url's values are optional. A method's parameter
   * is bivariant, so this does not affect which routes are assignable to each other.
   */
  "~callForms"?(forms: OptionalValueForms<S, RN>): void;
}

/**
 * A url's values are optional if it is typed `string`, or is a template with an inline resolver. A direct
 * call may then also pass `{}`, for an interceptor to fill.
 * @internal
 */
export type OptionalValueForms<S, RN> = string extends S
  ? { args: []; otherArgs: [params: Record<string, never>]; seenArgs: [] }
  : [RN] extends [never] ? OptionalTemplateForms<S>
  : never;

/**
 * `ctx.args[0]` is typed as the template's values, as it was while they were required. `never[]` lets
 * middleware spread such a `ctx.args` into another call.
 * @internal
 */
export type OptionalTemplateForms<S> = S extends TakesParams
  ? SourceArgs<S> extends [infer Params] ? {
      args: [params: Params] | [];
      otherArgs: [params: Record<string, never>] | never[];
      seenArgs: [params: Params] | ([] & { 0: Params });
    }
  : never
  : never;

/**
 * `Awaited`, at a fraction of its cost for the promises that occur here.
 * @internal
 */
export type Settled<T> = T extends Promise<infer Value> ? Value
  : "then" extends keyof T ? Awaited<T>
  : T;

/**
 * A static string with path names takes them as its one argument. That may be left out where the
 * resolver is written in place, and so may fill them: no annotation then says what `RN` is.
 * @internal
 */
export type SourceArgs<S, RN = string> = S extends (...args: infer A) => void ? A
  : S extends TakesParams ? TemplateArgs<FromFirstName<S>> | ([RN] extends [never] ? [] : never)
  : [];

/** @internal */
export type TemplateArgs<Url> = [PathNames<Url>] extends [never] ? []
  : [params: TemplateParams<Url>];

/** @internal */
export type SourceResult<S> = S extends (...args: never) => infer R ? R
  : S extends TakesParams
    ? TemplateArgs<FromFirstName<S>> extends [infer Params] ? WithParams<Params> : S
  : S;

/**
 * What a static template gives. Called with no values it is the string instead, which a resolver may
 * put in a config as its `url`. No type is both a string and fit to spread, so this passes for a `URL`.
 * @internal
 */
export type WithParams<Params> = { url: string; params: Params } & URL;

/** @internal */
export type TakesParams = `${string}/:${string}`;

/**
 * A target as an interceptor sees it: of the same kind, and free to take another url or more keys.
 * The kinds are told apart by one key each, which is far cheaper than comparing them whole.
 * @internal
 */
export type Editable<T, Method extends string> = T extends string ? string
  : "then" extends keyof T ? Promise<Editable<Awaited<T>, Method>>
  : "href" extends keyof T ? "params" extends keyof T ? RequestConfig<Method, string> : URL
  : "bodyUsed" extends keyof T ? Request
  : RequestConfig<Method, T["url" & keyof T] extends string ? string : URL>;

/**
 * Only a resolver's own annotation can name the router. Until one does, `RN` is `never`, which would
 * keep the context's type from a resolver nested in another call.
 * @internal
 */
export type NamedByResolver<RN extends string> = [RN] extends [never] ? string : RN;

/**
 * What is inferred of a source. Its method and its body are checked afterwards, by
 * {@linkcode Checked}, so that a mistake in them leaves the route's arguments typed.
 * @internal
 */
export type LooseSource = LooseTarget | LooseFn;

/** @internal */
export type LooseTarget = string | URL | Request | LooseConfig;

/** @internal */
export type LooseFn = (...args: never) => LooseTarget | Promise<LooseTarget>;

/**
 * Before it has read a source such as `(page = 1) => ...`, the compiler holds `LooseFn`, and any
 * resolver must do.
 * @internal
 */
export type TargetOnceKnown<S> = SourceArgs<S> extends never ? never
  : NoInfer<Settled<SourceResult<S>>>;

/** Makes routes for the HTTP method `M`. */
export interface RequestMaker<CTX, M extends string> {
  /** Makes a route that gives the `Response`. */
  <N extends string, S extends LooseSource = LooseFn>(
    name: N,
    source: Checked<S, Settled<SourceResult<S>>, M>,
  ): RequestRoute<N, M, S, Response>;
  /** Makes a route that gives what `resolver` makes of the target. */
  <N extends string, S extends LooseSource = LooseFn, R2 = Response, RN extends string = never>(
    name: N,
    source: Checked<S, Settled<SourceResult<S>>, M>,
    // Written out, since an alias would have each of its arguments instantiated once more.
    resolver:
      | Resolver<
        CTX & Context<N, M, SourceArgs<S>, NamedByResolver<RN>>,
        LooseFn extends S ? TargetOnceKnown<S> : NoInfer<Settled<SourceResult<S>>>,
        R2
      >
      | undefined,
  ): RequestRoute<N, M, S, Settled<R2>, RN>;
}

/**
 * A resolver may read `baseURL` whether or not the context has one.
 * @internal
 */
export type WithBaseURL<CTX> = "baseURL" extends keyof CTX ? CTX
  : CTX & Pick<RequestContext, "baseURL">;

/** @internal */
export type CheckedContext<CTX> =
  & CTX
  & NoInfer<RequestContext<CTX & AnyCallContext> & CheckedDefaults<CTX>>;

/** What {@linkcode request} gives: a route maker for each HTTP method. */
export type RequestMakers<CTX> = {
  readonly [M in "get" | "post" | "put" | "patch" | "delete" | "head" | "options"]: RequestMaker<
    WithBaseURL<CTX>,
    M
  >;
};

/**
 * Gives `get`, `post`, `put`, `patch`, `delete`, `head` and `options`, which make routes that are HTTP
 * requests. Pass the api's context, for its type. The routes read its values at each call.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { request, resolve, rq } from "@hulla/api-request";
 *
 * const a = api({
 *   context: { baseURL: "https://shop.example/v1" },
 *   methods: (ctx) => ({ request: request(ctx) }),
 * });
 * const orders = a.router({
 *   name: "orders",
 *   routes: [
 *     a.request.get("byId", (id: string) => rq({ url: "/orders/:id", params: { id } }), resolve),
 *     a.request.post("create", (data: { item: string }) => ({ url: "/orders", data })),
 *   ],
 * });
 * orders.methods; // ["get", "post"]
 * ```
 */
export function request<CTX extends object = Record<never, never>>(
  // From an optional parameter, a union would be inferred member by member.
  ...given: [context: CheckedContext<CTX>] | [context?: CheckedContext<CTX>]
): RequestMakers<CTX>;
export function request(): object {
  const makerFor = (method: string) => (name: string, source: unknown, resolver?: Send) =>
    fromSource(method, name, source, resolver);
  return Object.fromEntries(METHODS.map((method) => [method, makerFor(method)]));
}
