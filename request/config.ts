import type { Args, Context } from "@hulla/api";

/** The part of `fetch`'s signature that this package uses. */
export type Fetch<Input = string> = (
  input: Input,
  init: RequestInit,
) => Response | Promise<Response>;

/** Replaces `JSON` for request and response bodies. You can pass superjson directly. */
export interface Serializer {
  /** Serializes `data` into the request body. */
  stringify(data: unknown): string;
  /** Parses the response body into the call's result. */
  parse(text: string): unknown;
}

/** Serializes values into a query string, without the leading `?`. */
// deno-lint-ignore no-explicit-any -- lets a serializer declare a narrower parameter type
export type QuerySerializer = (values: Record<string, any>) => string;

/**
 * Headers as a record, name-value pairs or `Headers`. An `undefined` value removes a default
 * header.
 */
export type HeadersSource = StringHeaders | InterfaceHeaders;

/** @internal */
export type StringHeaders =
  | Readonly<Record<string, string | undefined>>
  | Iterable<readonly [string, string | undefined]>
  | HeadersInit;

/**
 * Accepts headers typed by an interface. An interface is not assignable to an index signature, so
 * this allows any object except an iterable, a function or a promise. route/source_checks.ts checks
 * the values, once the exact type is known.
 * @internal
 */
export type InterfaceHeaders = object & {
  readonly [Symbol.iterator]?: never;
  readonly call?: never;
  readonly then?: never;
};

/** Options that can be set both in a route's config and in the context's `requestInit`. */
export interface RequestOptions
  extends Omit<RequestInit, "method" | "body" | "headers" | "signal"> {
  /** Aborts the call. The context's `signal` also applies, unless this is `null`. */
  signal?: AbortSignal | null | undefined;
  /**
   * Timeout in milliseconds for the whole call, including reading the response body. For a stream,
   * it only covers opening it. `0` disables the timeout.
   * @default 0
   */
  timeout?: number | undefined;
  /**
   * A custom `fetch` to send the request with, such as `retry()`.
   * @default globalThis.fetch
   */
  fetch?: Fetch | undefined;
  /**
   * Serializes `data` and parses the response body.
   * @default JSON
   */
  serializer?: Serializer | undefined;
  /**
   * Serializes query parameters and URL-encoded form bodies. You can pass `qs.stringify` directly.
   * Without it, an array repeats its key and a nested object throws.
   */
  querySerializer?: QuerySerializer | undefined;
}

/**
 * A request config for the HTTP method `Method`. Its `params` are not type-checked against its
 * `url`; use `rq` for that.
 */
export interface RequestConfig<Method extends string = string, Url = string | URL>
  extends RequestOptions {
  /** A path relative to `baseURL`, or an absolute URL. */
  url: Url;
  /** Values for the URL template's parameters. Any others are appended to the query string. */
  // deno-lint-ignore no-explicit-any -- `unknown` would reject an object typed by an interface
  params?: Record<string, any> | undefined;
  /**
   * The request body. It is sent as JSON, unless `fetch` supports it natively (`FormData`, a
   * `Blob`, a stream). On GET and HEAD it is appended to the query string instead.
   */
  data?: unknown;
  /** Merged into the default headers, overriding those of the same name. */
  headers?: HeadersSource | undefined;
  /** Optional, because the route's method is always used. If set, it must match that method. */
  method?: Method | Lowercase<Method> | Uppercase<Method> | undefined;
  /** A raw body, sent without serialization. It takes precedence over `data`. */
  body?:
    | (Uppercase<Method> extends "GET" | "HEAD" ? NoBody : BodyInit)
    | null
    | undefined;
}

/**
 * A config with any method. The literal `"get"` next to `string` stops TypeScript from widening the
 * user's `method` to `string`, so that the route can check it.
 * @internal
 */
export interface LooseConfig<Url = string | URL> extends RequestConfig<string, Url> {
  method?: "get" | (string & Record<never, never>) | undefined;
  /**
   * Type-level only: does not exist at run time. Distinguishes this type from a user's own config,
   * since TypeScript may infer it as the result of a generic call.
   */
  "~loose"?: never;
}

/** @internal */
export type NoBody = "A GET or HEAD request cannot have a body: use data or params";

/** What a route requests: a URL (as a string or a `URL`), a `Request` or a config. */
export type RequestTarget<Method extends string = string> =
  | string
  | URL
  | Request
  | RequestConfig<Method>;

/** @internal */
export type AnyCallContext = Context<string, string, Args>;

/** Default options for every request. `CTX` is the context that a `headers` function receives. */
export interface RequestDefaults<CTX = AnyCallContext> extends RequestOptions {
  /**
   * Default headers, or a function that returns them for each call. If `baseURL` is set, they are
   * only sent to its origin.
   */
  headers?:
    | HeadersSource
    | ((ctx: CTX) => HeadersSource | undefined | Promise<HeadersSource | undefined>)
    | undefined;
  /** Cannot have a default: set it in the route's config. */
  url?: never;
  /** Cannot have a default: set it in the route's config. */
  params?: never;
  /** Cannot have a default: set it in the route's config. */
  data?: never;
  /** Cannot have a default: set it in the route's config. */
  body?: never;
  /** Cannot have a default: each route has its own method. */
  method?: never;
}

/** The context properties that request routes read. All others are ignored. */
export interface RequestContext<CTX = AnyCallContext> {
  /** The URL that each route's path is appended to. */
  readonly baseURL?: string | URL | undefined;
  /** Aborts every call made with this context. */
  readonly signal?: AbortSignal | null | undefined;
  /** Default request options. A route's config overrides them key by key. */
  readonly requestInit?: RequestDefaults<CTX> | undefined;
}

/** The per-call context that the resolvers, `parseURL`, `parseBody` and `parseRequest` need. */
export interface RequestCallContext extends RequestContext<never> {
  /** The HTTP method, in upper or lower case. */
  readonly method: string;
  /** The route's name, for error messages. */
  readonly route?: string;
  /** The router's name, which distinguishes routes of the same name on different routers. */
  readonly routerName?: string;
}
