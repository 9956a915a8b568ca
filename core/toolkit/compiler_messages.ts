// Types that keep the compiler's message about a wrong call to a few lines, which name the mistake.
import type { Args } from "../route.ts";
import type { LeadingOf, RemainingOf } from "./argument_lists.ts";

/**
 * The name `N`, if it is one of `Names`. Under the constraint `N extends Names`, a misspelt name would
 * stand for every route at once, and a hook around the call would refuse the union of their results.
 */
export type KnownName<N, Names> = [N] extends [Names] ? N : Names & string;

/**
 * What a second signature takes for a call that is not meant for it: a list of the wrong length. The
 * compiler then reports the first signature's error alone. `A` is what that one takes.
 */
export type Unmatched<Given extends Args, A> = Given extends infer Same extends Args
  ? Same["length"] extends A["length" & keyof A] ? [...Same, never]
  : [A] extends [Args] ? A
  : [...Same, never]
  : never;

/** `Name`, unless the arguments `Passed` are too few or too many to start a mutation's `A`: then a sentence. */
export type IfLeading<Passed extends Args, A, Name> = unknown extends A ? Name
  : number extends Passed["length"] ? Name
  : [Passed] extends [LeadingOf<A>] ? Name
  : RemainingOf<A, Passed> extends readonly [] ? "This route takes fewer arguments"
  : "Only one argument may be left for the mutation to carry: pass the others here";

/** Always `Expected`, but what is passed is also inferred, as `Given`. */
export type Noting<Given, Expected> = [Given] extends [unknown] ? Expected : Given;
