import type { Context, Fn, Resolver } from "@hulla/api";
import type {
  AnyCallContext,
  LooseConfig,
  RequestConfig,
  RequestContext,
  RequestTarget,
} from "../config.ts";
import type { FromFirstParam, PathNames, TemplateParams } from "../url/template_types.ts";
import type { ValidatedDefaults, ValidatedSource } from "./source_checks.ts";
import { createRouteFromSource } from "./from_source.ts";
import { METHODS, type RuntimeResolver } from "./route.ts";

/**
 * Describes a route's request: a URL, a `Request` or a config, or a function that builds one from
 * the call's arguments.
 */
export type RequestSource<Method extends string = string> =
  | RequestTarget<Method>
  | SourceFn<Method>;

/** @internal */
export type SourceFn<Method extends string> = (
  ...args: never
) => RequestTarget<Method> | Promise<RequestTarget<Method>>;

/**
 * A route that sends the request described by the source `S`, and resolves to `Result`. `RN` is the
 * router name in the type of its resolver's context.
 */
export interface RequestRoute<Name extends string, Method extends string, S, Result, RN = string> {
  /** The route's name, which is the first argument of a call. */
  readonly route: Name;
  /** The HTTP method, in lower case. */
  readonly method: Method;
  /** Builds the request's URL, `Request` or config from the call's arguments. */
  readonly fn: Fn<SourceArgs<S, RN>, EditableTarget<SourceResult<S>, Method>>;
  /** Sends the request and produces the call's result. */
  // deno-lint-ignore no-explicit-any -- the context was checked when the route was created
  readonly resolver: Resolver<any, EditableTarget<SourceResult<S>, Method>, Promise<Result>>;
  /** A call always returns a promise: it rejects rather than throws. */
  readonly async: true;
  /**
   * Type-level only: does not exist at run time. Carries the extra argument lists that a route
   * accepts when its URL's params are optional. It is a method, whose parameter is bivariant, so
   * that it does not affect which routes are assignable to each other.
   */
  "~callForms"?(forms: OptionalParamsForms<S, RN>): void;
}

/**
 * The argument lists of a route whose params are optional: its URL is typed `string`, or is a
 * template with an inline resolver. A direct call may then also pass `{}`, for an interceptor to
 * fill in.
 * @internal
 */
export type OptionalParamsForms<S, RN> = string extends S
  ? { args: []; otherArgs: [params: Record<string, never>]; seenArgs: [] }
  : [RN] extends [never] ? OptionalTemplateForms<S>
  : never;

/**
 * The same for a template. `ctx.args[0]` stays typed as its params, for compatibility with the
 * release in which they were required. `never[]` lets middleware spread such a `ctx.args` into
 * another call.
 * @internal
 */
export type OptionalTemplateForms<S> = S extends PathTemplate
  ? SourceArgs<S> extends [infer Params] ? {
      args: [params: Params] | [];
      otherArgs: [params: Record<string, never>] | never[];
      seenArgs: [params: Params] | ([] & { 0: Params });
    }
  : never
  : never;

/**
 * Equivalent to `Awaited`, but much cheaper to type-check for a plain `Promise` or a non-promise.
 * @internal
 */
export type UnwrapPromise<T> = T extends Promise<infer Value> ? Value
  : "then" extends keyof T ? Awaited<T>
  : T;

/**
 * A route's arguments. A static string with path parameters takes them as its only argument. That
 * argument is optional with an inline resolver, which may fill them in itself. Such a resolver is
 * detected by `RN` being `never`, since it has no annotation to infer `RN` from.
 * @internal
 */
export type SourceArgs<S, RN = string> = S extends (...args: infer A) => void ? A
  : S extends PathTemplate ? TemplateArgs<FromFirstParam<S>> | ([RN] extends [never] ? [] : never)
  : [];

/** @internal */
export type TemplateArgs<Url> = [PathNames<Url>] extends [never] ? []
  : [params: TemplateParams<Url>];

/** @internal */
export type SourceResult<S> = S extends (...args: never) => infer R ? R
  : S extends PathTemplate
    ? TemplateArgs<FromFirstParam<S>> extends [infer Params] ? TemplateTarget<Params> : S
  : S;

/**
 * The target that a static template produces. At run time it is the bare string if the call passed
 * no params, and a resolver may use that as a config's `url`. No type is both a string and
 * spreadable, so this is intersected with `URL`, which `url` also accepts.
 * @internal
 */
export type TemplateTarget<Params> = { url: string; params: Params } & URL;

/** @internal */
export type PathTemplate = `${string}/:${string}`;

/**
 * A target's type in an interceptor: the same kind of target, widened so that its URL can change
 * and options can be added. Each kind is detected by one key, which is much cheaper than comparing
 * whole types.
 * @internal
 */
export type EditableTarget<T, Method extends string> = T extends string ? string
  : "then" extends keyof T ? Promise<EditableTarget<Awaited<T>, Method>>
  : "href" extends keyof T ? "params" extends keyof T ? RequestConfig<Method, string> : URL
  : "bodyUsed" extends keyof T ? Request
  : RequestConfig<Method, T["url" & keyof T] extends string ? string : URL>;

/**
 * The router name for a resolver's context. `RN` can only be inferred from the resolver's own
 * annotation, and is `never` until then. That would stop a resolver nested in another call from
 * getting the context's type, so fall back to `string`.
 * @internal
 */
export type ResolverRouterName<RN extends string> = [RN] extends [never] ? string : RN;

/**
 * The loose constraint that a source is inferred against. {@linkcode ValidatedSource} checks its
 * method and body afterwards, so that an error in those does not lose the route's argument types.
 * @internal
 */
export type LooseSource = LooseTarget | LooseFn;

/** @internal */
export type LooseTarget = string | URL | Request | LooseConfig;

/** @internal */
export type LooseFn = (...args: never) => LooseTarget | Promise<LooseTarget>;

/**
 * The target type that a resolver receives. For a context-sensitive source such as
 * `(page = 1) => ...`, TypeScript's first pass has `S` as `LooseFn`. This is then `never`, so that
 * every resolver is accepted.
 * @internal
 */
export type InferredTarget<S> = SourceArgs<S> extends never ? never
  : NoInfer<UnwrapPromise<SourceResult<S>>>;

/** Creates routes for the HTTP method `M`. */
export interface RequestMaker<CTX, M extends string> {
  /** Creates a route that resolves to the `Response`. */
  <N extends string, S extends LooseSource = LooseFn>(
    name: N,
    source: ValidatedSource<S, UnwrapPromise<SourceResult<S>>, M>,
  ): RequestRoute<N, M, S, Response>;
  /** Creates a route that passes the request to `resolver`, and resolves to its result. */
  <N extends string, S extends LooseSource = LooseFn, R2 = Response, RN extends string = never>(
    name: N,
    source: ValidatedSource<S, UnwrapPromise<SourceResult<S>>, M>,
    // Inlined, because a type alias would instantiate each of its arguments one more time.
    resolver:
      | Resolver<
        CTX & Context<N, M, SourceArgs<S>, ResolverRouterName<RN>>,
        LooseFn extends S ? InferredTarget<S> : NoInfer<UnwrapPromise<SourceResult<S>>>,
        R2
      >
      | undefined,
  ): RequestRoute<N, M, S, UnwrapPromise<R2>, RN>;
}

/**
 * Adds an optional `baseURL` to a context that has none, so that a resolver can always read it.
 * @internal
 */
export type WithBaseURL<CTX> = "baseURL" extends keyof CTX ? CTX
  : CTX & Pick<RequestContext, "baseURL">;

/** @internal */
export type ValidatedContext<CTX> =
  & CTX
  & NoInfer<RequestContext<CTX & AnyCallContext> & ValidatedDefaults<CTX>>;

/** What {@linkcode request} returns: a route builder for each HTTP method. */
export type RequestMakers<CTX> = {
  readonly [M in "get" | "post" | "put" | "patch" | "delete" | "head" | "options"]: RequestMaker<
    WithBaseURL<CTX>,
    M
  >;
};

/**
 * Returns the route builders `get`, `post`, `put`, `patch`, `delete`, `head` and `options`, whose
 * routes send HTTP requests. Pass the API's context so that its type is inferred. Its values are
 * read on each call, not here.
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
  // A tuple union, because with an optional parameter a union context would be inferred member by
  // member.
  ...given: [context: ValidatedContext<CTX>] | [context?: ValidatedContext<CTX>]
): RequestMakers<CTX>;
export function request(): object {
  const createBuilder =
    (method: string) => (name: string, source: unknown, resolver?: RuntimeResolver) =>
      createRouteFromSource(method, name, source, resolver);
  return Object.fromEntries(METHODS.map((method) => [method, createBuilder(method)]));
}
