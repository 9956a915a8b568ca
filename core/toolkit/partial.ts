import type { Obj } from "../route.ts";

/** The result of {@linkcode partial}: some fields `F` of an argument, with the keys `Names`. */
export interface Fields<F, Names = keyof F> {
  /** Type-level only: does not exist at run time. Carries the fields and their keys. */
  readonly "~fields": [F, Names];
}

/** The arguments `A` in a filter, where {@linkcode partial} can replace any object. */
export type Filterable<A> = { [K in keyof A]: A[K] | PartialFilter<A[K]> };

/** @internal */
export type PartialFilter<T> = T extends AtomicKeyPart | readonly unknown[] ? never
  : T extends object ? Fields<DeepPartial<T>, keyof T> | Filterable<T>
  : never;

/** @internal */
export type DeepPartial<T> = T extends AtomicKeyPart ? T
  : T extends readonly (infer Item)[] ? readonly DeepPartial<Item>[]
  : T extends object
    ? { readonly [K in keyof T]?: DeepPartial<T[K]> } | Fields<DeepPartial<T>, keyof T>
  : T;

/**
 * The types that a key stores as a single value, which cannot be matched partially.
 * @internal
 */
export type AtomicKeyPart =
  | string
  | number
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>
  | URLSearchParams
  | { toJSON(): unknown }
  | ((...args: never) => unknown);

const PARTIAL: unique symbol = /* @__PURE__ */ Symbol.for("@hulla/api/partial");

/**
 * In a filter, matches every object argument that has these fields, at any depth.
 *
 * @example
 * ```ts
 * import { keyStartsWith, partial } from "@hulla/api/adapter";
 *
 * const key = ["get/orders/list", { owner: 1, page: 2 }];
 * keyStartsWith(key, ["get/orders/list", partial({ owner: 1 })]); // true
 * ```
 */
export function partial<const F extends object>(fields: F): Fields<F> {
  return Object.defineProperty({ ...fields }, PARTIAL, { value: true }) as object as Fields<F>;
}

/** Whether a value was created by {@linkcode partial}. */
export function isPartial(value: unknown): boolean {
  return (value as Obj | undefined)?.[PARTIAL as never] === true;
}
