// Types that keep the compiler's error for a wrong call short, and make it name the mistake.
import type { Args } from "../route.ts";
import type { LeadingOf, RemainingOf } from "./argument_lists.ts";

/**
 * `N` if it is one of `Names`, and otherwise `Names`. With the constraint `N extends Names`, a
 * misspelt name would be inferred as the union of all routes, and a hook around the call would
 * report an error about the union of their results.
 */
export type KnownName<N, Names> = [N] extends [Names] ? N : Names & string;

/**
 * The parameters of a second overload, for a call that is not meant for it: a tuple of the wrong
 * length. The compiler then reports only the first overload's error. `A` is the first overload's
 * parameters.
 */
export type Unmatched<Given extends Args, A> = Given extends infer Same extends Args
  ? Same["length"] extends A["length" & keyof A] ? [...Same, never]
  : [A] extends [Args] ? A
  : [...Same, never]
  : never;

/**
 * `Name` if `Passed` is a valid prefix of a mutation's arguments `A`. If it has too few or too
 * many, this is an error message instead.
 */
export type IfLeading<Passed extends Args, A, Name> = unknown extends A ? Name
  : number extends Passed["length"] ? Name
  : [Passed] extends [LeadingOf<A>] ? Name
  : RemainingOf<A, Passed> extends readonly [] ? "This route takes fewer arguments"
  : "Only one argument may be left for the mutation to carry: pass the others here";

/** Always resolves to `Expected`, but also makes the compiler infer the passed type as `Given`. */
export type Noting<Given, Expected> = [Given] extends [unknown] ? Expected : Given;
