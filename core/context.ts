import type { Args, Callable } from "./route.ts";

/** The properties that the router adds to the custom context on each call. */
export interface Context<
  Name extends string,
  Method extends string,
  A extends Args,
  RouterName extends string = string,
> {
  /** The route's name. */
  readonly route: Name;
  /** The route's method. */
  readonly method: Method;
  /** The router's name. */
  readonly routerName: RouterName;
  /** The call's arguments, after the `args` interceptor has run. */
  readonly args: A;
  /** `"procedure"` for `call`, `"request"` for an HTTP method, else `"custom"`. */
  readonly type: Method extends "call" ? "procedure"
    : Method extends HTTPMethod ? "request"
    : string extends Method ? "procedure" | "request" | "custom"
    : "custom";
  /** Set by `with`, by middleware or by an adapter when the call can be cancelled. */
  readonly signal?: AbortSignal | null | undefined;
}

/** @internal */
export type HTTPMethod = "get" | "post" | "put" | "patch" | "delete" | "head" | "options";

/** @internal */
export type ReservedKey = "route" | "method" | "routerName" | "args" | "type";

/** The values that `with`, `next` and `invoke` can override: any part of `CTX`, and `signal`. */
export type ExtraContext<CTX> =
  & { readonly [K in keyof CTX as Exclude<K, "signal">]?: WidenUnlessUnion<CTX[K]> }
  & { readonly signal?: AbortSignal | null | undefined };

/**
 * An inline context is inferred with literal types, which would allow no other value. This widens a
 * single literal, but keeps a union such as `"admin" | "guest"`, which the user declared on
 * purpose.
 * @internal
 */
export type WidenUnlessUnion<T, All = T> = T extends unknown
  ? [All] extends [T] ? WidenLiteral<T> : T
  : never;

/** @internal */
export type WidenLiteral<T> = T extends Callable ? T
  : T extends string ? keyof T extends keyof string ? string : T
  : T extends number ? keyof T extends keyof number ? number : T
  : T extends boolean ? boolean
  : T extends bigint ? bigint
  : T extends unknown[] ? T
  : T extends readonly unknown[] ? readonly WidenLiteral<T[number]>[]
  : T extends Record<string, unknown> ? { [K in keyof T]: WidenUnlessUnion<T[K]> }
  : T;

const HTTP_METHODS = ["get", "post", "put", "patch", "delete", "head", "options"];
const RESERVED_KEYS: ReservedKey[] = ["route", "method", "routerName", "args", "type"];

/** Returns the context unchanged, or throws if it has a key that the router sets. */
export function validateContext(context: object): object {
  for (const key of RESERVED_KEYS) {
    if (key in context) throw new TypeError(`Cannot use "${key}" in a context: the name is taken`);
  }
  return context;
}

/**
 * Merges `extra` into a copy of `base`, skipping the keys that the router sets. Getters are
 * copied rather than read: reading TanStack Query's signal changes how it caches.
 *
 * @example
 * ```ts
 * import { overlay } from "@hulla/api/adapter";
 *
 * overlay({ route: "byId", user: "ada" }, { route: "other", user: "bob" }); // { route: "byId", user: "bob" }
 * ```
 */
export function overlay<T extends object>(base: T, extra: object = {}): T {
  return mergeInto(mergeInto({} as T, base, []), extra);
}

/** Like {@linkcode overlay}, but mutates `target`. */
export function mergeInto<T extends object>(
  target: T,
  extra: object,
  skippedKeys: PropertyKey[] = RESERVED_KEYS,
): T {
  for (const key of Reflect.ownKeys(extra)) {
    if (!skippedKeys.includes(key)) {
      copyProperty(target as Writable, key, Object.getOwnPropertyDescriptor(extra, key)!);
    }
  }
  return target;
}

type Writable = Record<PropertyKey, unknown>;

/**
 * Uses assignment where that is equivalent to `Object.defineProperty`. Defining every property made a
 * served call with a guard take about 8% more CPU on loopback (Deno 2.9).
 */
function copyProperty(target: Writable, key: PropertyKey, property: PropertyDescriptor): void {
  const canAssign = isAssignable(property) &&
    (!(key in target) || isAssignable(Object.getOwnPropertyDescriptor(target, key)));
  if (canAssign) {
    target[key] = property.value;
  } else {
    // Make it configurable so that a later merge can override it, even if the source is frozen.
    Object.defineProperty(target, key, { ...property, configurable: true });
  }
}

/** Whether a property is writable and enumerable, like one created by assignment. */
function isAssignable(property: PropertyDescriptor | undefined): boolean | undefined {
  return property?.writable && property.enumerable;
}

/** Returns `ctx.type` for a method. */
export function getRouteType(method: string): "procedure" | "request" | "custom" {
  if (method === "call") return "procedure";
  return HTTP_METHODS.includes(method) ? "request" : "custom";
}
