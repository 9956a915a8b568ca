import type { Args } from "./route.ts";

/** Any number of the arguments `A`, from the first on. */
export type PrefixOf<A> = A extends readonly [infer First, ...infer Rest]
  ? [] | [First, ...PrefixOf<Rest>]
  : A extends Args ? [] | A
  : never;

/** The first of the arguments `A`: enough of them that at most one required argument is left. */
export type LeadingOf<A> = A extends readonly [infer First, ...infer Rest]
  ? Rest extends readonly [unknown, ...Args] ? [First, ...LeadingOf<Rest>] : [] | A
  : A extends Args ? [] | A
  : never;

/** The arguments of `A` that are left once `Given` have been passed. */
export type RemainingOf<A, Given> = Given extends readonly [unknown, ...infer LaterGiven]
  ? A extends readonly [] ? []
  : A extends readonly [unknown?, ...infer Later] ? RemainingOf<Later, LaterGiven>
  : []
  : A;

/**
 * The arguments `A` with the token `Skip` in place of all of them, or of any one, as in
 * `call(name, id ?? skip)`.
 */
export type SkippableOf<A, Skip> =
  | readonly [Skip]
  | (A extends Args ? readonly [...{ [I in keyof A]: A[I] | Skip }] : never);
