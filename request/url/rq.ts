import type { RequestConfig } from "../config.ts";
import { expand } from "./template.ts";
import type { ParamsField } from "./template_types.ts";

/** The config `C` after {@linkcode rq}: its url is expanded, and it has no `params`. */
export type Expanded<C> = {
  [K in keyof C as Exclude<K, "params">]: K extends "url" ? string : C[K];
};

/**
 * Naming a literal beside `string` makes the compiler keep the method that was written, for the route
 * to check.
 * @internal
 */
export interface TemplateConfig extends RequestConfig<string, string> {
  method?: "get" | (string & Record<never, never>) | undefined;
}

/**
 * Expands a config's url from its `params`, which it types from the url: `/:name` in the path is
 * required, a bare `?name` in the query is optional, and any other name is a type error.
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
export function rq<Url extends string, C extends TemplateConfig>(
  config: C & { url: Url } & NoInfer<ParamsField<Url, GivenNames<C>>>,
): Expanded<C>;
export function rq({ params, ...config }: TemplateConfig): TemplateConfig {
  config.url = expand(config.url, params ?? {});
  return config;
}

/** @internal */
export type GivenNames<C> = "params" extends keyof C ? keyof NonNullable<C["params"]> : never;
