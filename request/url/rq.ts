import type { LooseConfig } from "../config.ts";
import { expand } from "./template.ts";
import type { FromFirstName, ParamsField } from "./template_types.ts";

/**
 * The config `C` after {@linkcode rq}: its url is expanded, and it has no `params`. Those with no other
 * key share one type, so the compiler checks a route's target once for them all.
 */
export type Expanded<C> = C extends unknown ? OtherKeys<keyof C> extends never ? { url: string }
  : NotInferred<
    { [K in keyof C as K extends "params" ? never : K]: K extends "url" ? string : C[K] },
    C
  >
  : never;

/**
 * `T`, behind an index that waits for `C`. Otherwise, at each call, the compiler tries to infer `C` from
 * the type that the result should have, key by key. Unlike `NoInfer`, this leaves no trace in the result.
 * @internal
 */
export type NotInferred<T, C> = [T][C extends unknown ? 0 : never];

/** @internal */
export type OtherKeys<Key> = Key extends "url" | "params" ? never : Key;

/**
 * Expands a config's url from its `params`, which it types from the url: `/:name` in the path is
 * required, a bare `?name` in the query is optional, and any other name is a type error. It
 * runs before the defaults are known, so only the config's own `querySerializer` applies.
 *
 * @example
 * ```ts
 * import { rq } from "@hulla/api-request";
 *
 * rq({ url: "/orders/:id?page&sort", params: { id: "a/b", page: 2 } });
 * // { url: "/orders/a%2Fb?page=2" }
 * ```
 *
 * @throws {TypeError} If a path value is missing, empty, `.` or `..`, or if a value is an object.
 */
export function rq<Url extends string, C extends LooseConfig<string>>(
  config:
    & C
    & { url: Url }
    & NoInfer<
      ParamsField<
        FromFirstName<Url>,
        keyof NonNullable<C["params"]>,
        NestedFor<keyof C>
      >
    >,
): Expanded<C>;
export function rq({ params, ...config }: LooseConfig<string>): LooseConfig<string> {
  config.url = expand(config.url, params ?? {}, config.querySerializer);
  return config;
}

/**
 * What a query value may also be, in a config with these keys.
 * @internal
 */
export type NestedFor<Keys> = "querySerializer" extends Keys ? object : never;
