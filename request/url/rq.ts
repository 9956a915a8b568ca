import type { LooseConfig } from "../config.ts";
import { expandTemplate } from "./template.ts";
import type { FromFirstParam, ParamsField } from "./template_types.ts";

/**
 * What {@linkcode rq} returns for the config `C`: its `url` is expanded and its `params` are
 * removed. All configs with no other keys share one type, so TypeScript only has to check it once.
 */
export type Expanded<C> = C extends unknown ? OtherKeys<keyof C> extends never ? { url: string }
  : DeferInference<
    { [K in keyof C as K extends "params" ? never : K]: K extends "url" ? string : C[K] },
    C
  >
  : never;

/**
 * `T`, deferred until `C` is known. Without this, on every call TypeScript would try to infer `C`
 * key by key from the expected return type. Unlike `NoInfer`, it does not show up in the resulting
 * type.
 * @internal
 */
export type DeferInference<T, C> = [T][C extends unknown ? 0 : never];

/** @internal */
export type OtherKeys<Key> = Key extends "url" | "params" ? never : Key;

/**
 * Expands a config's URL template with its `params`, whose type is inferred from the URL. A
 * `/:name` in the path is required, a bare `?name` in the query string is optional, and any other
 * name is a type error. It has no access to the context, so only the config's own `querySerializer`
 * applies.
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
        FromFirstParam<Url>,
        keyof NonNullable<C["params"]>,
        NestedQueryValue<keyof C>
      >
    >,
): Expanded<C>;
export function rq({ params, ...config }: LooseConfig<string>): LooseConfig<string> {
  config.url = expandTemplate(config.url, params ?? {}, config.querySerializer);
  return config;
}

/**
 * Allows objects as query values if the config's `Keys` include `querySerializer`.
 * @internal
 */
export type NestedQueryValue<Keys> = "querySerializer" extends Keys ? object : never;
