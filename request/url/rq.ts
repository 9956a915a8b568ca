import type { LooseConfig } from "../config.ts";
import { expand } from "./template.ts";
import type { ParamsField } from "./template_types.ts";

/** The config `C` after {@linkcode rq}: its url is expanded, and it has no `params`. */
export type Expanded<C> = {
  [K in keyof C as Exclude<K, "params">]: K extends "url" ? string : C[K];
};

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
    & NoInfer<ParamsField<Url, GivenNames<C>, "querySerializer" extends keyof C ? object : never>>,
): Expanded<C>;
export function rq({ params, ...config }: LooseConfig<string>): LooseConfig<string> {
  config.url = expand(config.url, params ?? {}, config.querySerializer);
  return config;
}

/** @internal */
export type GivenNames<C> = "params" extends keyof C ? keyof NonNullable<C["params"]> : never;
