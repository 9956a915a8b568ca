// A source is inferred loosely and validated afterwards, so that the route's arguments stay typed
// when the user suppresses an error in it. A source that looks invalid is checked against a strict
// type, rather than against `never`. That still accepts `any`, and generic sources, for which
// TypeScript cannot evaluate a conditional type.
import type { InterfaceHeaders, NoBody, RequestConfig, StringHeaders } from "../config.ts";

/**
 * `S` if its `Target` is valid for the method `M`. Otherwise the strict source type, which produces
 * the compiler error.
 * @internal
 */
export type ValidatedSource<S, Target, M extends string> = [InvalidKeys<Target, M>] extends [never]
  ? S
  : NoInfer<StrictSource<M>>;

/** @internal */
export type StrictSource<M extends string> =
  | StrictTarget<M>
  | ((...args: never) => StrictTarget<M> | Promise<StrictTarget<M>>);

/**
 * `URL` and `Request` are reduced to one key each, so that the compiler reports its error against
 * the config.
 * @internal
 */
export type StrictTarget<M extends string> =
  | string
  | { href: string }
  | { bodyUsed: boolean }
  | StrictConfig<M>;

/** @internal */
export interface StrictConfig<M extends string> extends RequestConfig<M> {
  headers?: StringHeaders | undefined;
}

/**
 * The keys of the config `T` that look invalid for the method `M`.
 * @internal
 */
export type InvalidKeys<T, M extends string> = T extends string ? never
  : keyof T extends "url" | "params" | "data" ? never
  : "bodyUsed" extends keyof T ? never
  : "~loose" extends keyof T ? never
  :
    | ("method" extends keyof T
      ? T["method"] extends M | Uppercase<M> | undefined ? never : "method"
      : never)
    | ("body" extends keyof T ? InvalidBodyKey<T["body"], M> : never)
    | ("headers" extends keyof T ? InvalidHeadersKey<T["headers"]> : never);

/** @internal */
export type InvalidBodyKey<Given, M> = M extends "get" | "head"
  ? Given extends NoBody | null | undefined ? never : "body"
  : never;

/** @internal */
export type InvalidHeadersKey<H> = H extends (ctx: never) => infer R ? InvalidHeadersKey<Awaited<R>>
  : H extends Iterable<unknown> | undefined ? never
  : keyof H extends keyof InterfaceHeaders ? never
  : { [K in keyof H]: H[K] } extends StringHeaders ? never
  : "headers";

/**
 * Requires the default headers of `CTX` to be strings, if they look like anything else.
 * @internal
 */
export type ValidatedDefaults<CTX> = [InvalidDefaultsKey<CTX["requestInit" & keyof CTX]>] extends
  [never] ? unknown
  : object & { requestInit?: StrictDefaults | undefined };

/** @internal */
export type InvalidDefaultsKey<Defaults> = Defaults extends unknown
  ? "headers" extends keyof Defaults ? InvalidHeadersKey<Defaults["headers"]> : never
  : never;

/** @internal */
export type StrictDefaults = object & {
  headers?:
    | StringHeaders
    | ((ctx: never) => StringHeaders | undefined | Promise<StringHeaders | undefined>)
    | undefined;
};
