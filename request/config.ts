import type { Args, Context } from "@hulla/api";

/** A `fetch`, as far as this package uses one. */
export type Fetch<Input = string> = (
  input: Input,
  init: RequestInit,
) => Response | Promise<Response>;

/** Replaces JSON in both directions. superjson fits as it is. */
export interface Serializer {
  /** Turns `data` into the request's body. */
  stringify(data: unknown): string;
  /** Turns the response's body into the result. */
  parse(text: string): unknown;
}

/** Writes values as a query string, without the `?`. */
// deno-lint-ignore no-explicit-any -- so that a serializer may name the values that it expects
export type QuerySerializer = (values: Record<string, any>) => string;

/** Headers as a record, pairs or `Headers`. The value `undefined` removes a default. */
export type HeadersSource = TextHeaders | HeadersByInterface;

/** @internal */
export type TextHeaders =
  | Readonly<Record<string, string | undefined>>
  | Iterable<readonly [string, string | undefined]>
  | HeadersInit;

/**
 * An interface fits no index signature, so this admits any object that is not a list, a function or a
 * promise. Its values are checked where its type is known: see route/source_checks.ts.
 * @internal
 */
export type HeadersByInterface = object & {
  readonly [Symbol.iterator]?: never;
  readonly call?: never;
  readonly then?: never;
};

/** The keys that a route's config and the context's `requestInit` have in common. */
export interface RequestOptions
  extends Omit<RequestInit, "method" | "body" | "headers" | "signal"> {
  /** Aborts the call, as the context's signal does. `null` ignores the context's. */
  signal?: AbortSignal | null | undefined;
  /** Milliseconds for the whole call, reading the body included. `0` means none. */
  timeout?: number | undefined;
  /** Sends the request, in place of the global `fetch`. */
  fetch?: Fetch | undefined;
  /** Replaces `JSON` for `data` and for the response. */
  serializer?: Serializer | undefined;
  /** Writes the values that join the query, and form bodies. `qs.stringify` fits as it is. */
  querySerializer?: QuerySerializer | undefined;
}

/** A config for the method `Method`, whose `params` are not checked against its url. */
export interface RequestConfig<Method extends string = string, Url = string | URL>
  extends RequestOptions {
  /** A path under `baseURL`, or a whole URL. */
  url: Url;
  /** Values for the url's template. Those that it does not name join the query. */
  // deno-lint-ignore no-explicit-any -- `unknown` would refuse a value typed by an interface
  params?: Record<string, any> | undefined;
  /** The body, as JSON unless `fetch` can send it as it is. On GET and HEAD it joins the query. */
  data?: unknown;
  /** Merged, by name, over the default headers. */
  headers?: HeadersSource | undefined;
  /** Optional, since the route's method is the one that is sent. It must agree. */
  method?: Method | Lowercase<Method> | Uppercase<Method> | undefined;
  /** Sent untouched, in place of `data`. */
  body?:
    | (Uppercase<Method> extends "GET" | "HEAD" ? NoBody : BodyInit)
    | null
    | undefined;
}

/**
 * A config with any method. Naming a literal beside `string` makes the compiler keep the one that was
 * written, for the route to check.
 * @internal
 */
export interface LooseConfig<Url = string | URL> extends RequestConfig<string, Url> {
  method?: "get" | (string & Record<never, never>) | undefined;
  /** Tells this type from a config that somebody wrote: a generic call may take it as its result. */
  "~loose"?: never;
}

/** @internal */
export type NoBody = "A GET or HEAD request cannot have a body: use data or params";

/** What a route asks for: a url, a `Request` or a config. */
export type RequestTarget<Method extends string = string> =
  | string
  | URL
  | Request
  | RequestConfig<Method>;

/** @internal */
export type AnyCallContext = Context<string, string, Args>;

/** Defaults for every request. `CTX` is the context that a `headers` function receives. */
export interface RequestDefaults<CTX = AnyCallContext> extends RequestOptions {
  /** Sent to the origin of `baseURL` only, where there is one. A function runs at each call. */
  headers?:
    | HeadersSource
    | ((ctx: CTX) => HeadersSource | undefined | Promise<HeadersSource | undefined>)
    | undefined;
  /** Belongs to a route. */
  url?: never;
  /** Belongs to a route. */
  params?: never;
  /** Belongs to a route. */
  data?: never;
  /** Belongs to a route. */
  body?: never;
  /** Belongs to a route. */
  method?: never;
}

/** The keys of the context that requests read. They read no others. */
export interface RequestContext<CTX = AnyCallContext> {
  /** What the routes' urls are under. */
  readonly baseURL?: string | URL | undefined;
  /** Aborts every call. */
  readonly signal?: AbortSignal | null | undefined;
  /** Defaults, which a route's config overrides key by key. */
  readonly requestInit?: RequestDefaults<CTX> | undefined;
}

/** The context of one call, as the resolvers and the parse steps need it. */
export interface RequestCallContext extends RequestContext<never> {
  /** The method to send, in either case. */
  readonly method: string;
  /** Names the route in errors. */
  readonly route?: string;
  /** Tells the route from one of the same name on another router. */
  readonly routerName?: string;
}
