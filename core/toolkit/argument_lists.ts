import type { Args } from "../route.ts";

/** Any prefix of the argument list `A`, including the empty one. */
export type PrefixOf<A> = A extends readonly [infer First, ...infer Rest]
  ? [] | [First, ...PrefixOf<Rest>]
  : A extends Args ? [] | A
  : never;

/**
 * The shapes of the prefixes of `A` that leave at most one required argument. Each element is
 * `unknown`.
 */
export type LeadingOf<A> = A extends readonly [unknown, ...infer Rest]
  ? Rest extends readonly [unknown, ...Args] ? [unknown, ...LeadingOf<Rest>]
  : [] | { [I in keyof A]: unknown }
  : A extends Args ? [] | { [I in keyof A]: unknown }
  : never;

/**
 * The first arguments of `A`, as many as `Given` has. Only their count is inferred, so each is
 * checked as in a direct call: literals are not widened, and excess properties are type errors.
 */
export type FirstOf<A extends Args, Given extends Args> = {
  [I in keyof Given]: I extends `${infer Index extends number}` ? A[Index] : A[number];
};

/** The arguments of `A` that remain after the prefix `Given`. */
export type RemainingOf<A, Given> = Given extends readonly [unknown, ...infer LaterGiven]
  ? A extends readonly [] ? []
  : A extends readonly [unknown?, ...infer Later] ? RemainingOf<Later, LaterGiven>
  : []
  : A;

/**
 * The arguments `A`, where the token `Skip` can replace the whole list or any one argument, as in
 * `call(name, id ?? skip)`.
 */
export type SkippableOf<A, Skip> =
  | readonly [Skip]
  | (A extends Args ? readonly [...{ [I in keyof A]: A[I] | Skip }] : never);

/**
 * A function from `Given` to the arguments `A`, or to `Else`. The conditional forces the compiler
 * to resolve `A` before it checks the function, whose literals it would otherwise widen.
 */
export type ArgsFrom<Given extends Args, A, Else = never> = [A] extends [Args]
  ? (...given: Given) => Readonly<A> | Else
  : (...given: Given) => never;
