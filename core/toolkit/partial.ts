import type { Obj } from "../route.ts";

/** What {@linkcode partial} gives: the fields `F` of an argument, whose names are `Names`. */
export interface Fields<F, Names = keyof F> {
  /** Types only. */
  readonly "~fields": [F, Names];
}

/** The arguments `A` as a filter takes them: {@linkcode partial} may stand for any object in them. */
export type Filterable<A> = { [K in keyof A]: A[K] | PartlyGiven<A[K]> };

/** @internal */
export type PartlyGiven<T> = T extends Whole | readonly unknown[] ? never
  : T extends object ? Fields<SomeOf<T>, keyof T> | Filterable<T>
  : never;

/** @internal */
export type SomeOf<T> = T extends Whole ? T
  : T extends readonly (infer Item)[] ? readonly SomeOf<Item>[]
  : T extends object ? { readonly [K in keyof T]?: SomeOf<T[K]> } | Fields<SomeOf<T>, keyof T>
  : T;

/**
 * What a key holds as one value.
 * @internal
 */
export type Whole =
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

/** Whether a value came from {@linkcode partial}. */
export function isPartial(value: unknown): boolean {
  return (value as Obj | undefined)?.[PARTIAL as never] === true;
}
