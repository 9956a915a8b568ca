import type { AnyFailure } from "./guard.ts";

/**
 * The context, with another `method` and `type`.
 */
export type WithMethod<CTX, Method, Type> =
  & DistributiveOmit<CTX, "method" | "type">
  & { readonly method: Method; readonly type: Type };

/** @internal */
export type MergeContext<CTX, Extra> = Extra extends AnyFailure ? never
  : Extra extends object
    ? [keyof Extra & ReservedKey] extends [never] ? DistributiveOmit<CTX, keyof Extra> & Extra
    : DistributiveOmit<CTX, Exclude<keyof Extra, ReservedKey>> & Omit<Extra, ReservedKey>
  : CTX;

/**
 * The context keys that the router sets. A guard cannot override them.
 * @internal
 */
export type ReservedKey = "route" | "method" | "routerName" | "args" | "type";

/**
 * `Omit`, applied to each member of a union.
 */
export type DistributiveOmit<T, Keys extends PropertyKey> = T extends unknown ? Omit<T, Keys>
  : never;

/**
 * What the function of a `call` endpoint sees: the guards' context, with what wraps have added.
 */
export type CallContext<CTX, Added> = WithMethod<MergeContext<CTX, Added>, "call", "procedure">;
