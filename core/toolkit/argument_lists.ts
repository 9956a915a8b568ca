import type { Args } from "../route.ts";

/** Any number of the arguments `A`, from the first on. */
export type PrefixOf<A> = A extends readonly [infer First, ...infer Rest]
  ? [] | [First, ...PrefixOf<Rest>]
  : A extends Args ? [] | A
  : never;

/** Places for the first of the arguments `A`: enough that at most one required argument is left. */
export type LeadingOf<A> = A extends readonly [unknown, ...infer Rest]
  ? Rest extends readonly [unknown, ...Args] ? [unknown, ...LeadingOf<Rest>]
  : [] | { [I in keyof A]: unknown }
  : A extends Args ? [] | { [I in keyof A]: unknown }
  : never;

/**
 * The arguments `A` in the places that `Given` has. Only their number is inferred, so each is checked
 * as in a direct call: a literal is not widened, and a stray property is refused.
 */
export type FirstOf<A extends Args, Given extends Args> = {
  [I in keyof Given]: I extends `${infer Index extends number}` ? A[Index] : A[number];
};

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

/**
 * A function from `Given` to the arguments `A`, or to `Else`. The condition makes the compiler work `A`
 * out before it reads the function, whose literals it would otherwise widen.
 */
export type ArgsFrom<Given extends Args, A, Else = never> = [A] extends [Args]
  ? (...given: Given) => Readonly<A> | Else
  : (...given: Given) => never;
