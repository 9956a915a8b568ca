import type { Args, StandardSchema } from "@hulla/api";
import type { KnownSignature } from "@hulla/api/adapter";

/** A route that validates the arguments `A`, and gives a promise of what its function returns, `R`. */
export interface Endpoint<Name extends string, A extends Args, R>
  extends KnownSignature<A, Promise<Settled<R>>> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** Endpoints are served by `router.call`. */
  readonly method: "call";
  /** Drops any further arguments. It has not validated those that it gives. */
  readonly fn: (...args: A) => Args;
  /** Runs the guards, the schemas and the endpoint's function. */
  // deno-lint-ignore no-explicit-any -- the context was checked when the route was made
  readonly resolver: (args: Args, ctx: any) => Promise<Settled<R>>;
  /** Whatever fails in a call, it rejects. */
  readonly async: true;
  /** Middleware runs before validation, so it sees the arguments as `unknown`. */
  readonly untrusted: true;
}

/** Makes endpoints whose functions get the context `CTX`. */
export interface EndpointMaker<CTX> {
  /** Makes an endpoint of one argument. */
  <N extends string, Types extends SchemaTypes, R>(
    name: N,
    schema: SchemaOf<Types>,
    fn: (input: Types["output"], ctx: CTX) => R,
  ): Endpoint<N, LoneInput<Types["input"]>, R>;
  /** Makes an endpoint from a schema for each argument. */
  <N extends string, const S extends readonly StandardSchema[], R>(
    name: N,
    schemas: S,
    fn: (...args: [...OutputsOf<S>, ctx: CTX]) => R,
  ): Endpoint<N, InputsOf<S>, R>;
  /**
   * Another maker, whose endpoints first run `guard`. That may throw, and what it returns is laid over
   * the context.
   */
  use<Extra extends object | void>(
    guard: (ctx: CTX) => Extra | Promise<Extra>,
  ): EndpointMaker<Guarded<CTX, Extra>>;
}

/** @internal */
export type Guarded<CTX, Extra> = Extra extends object ? Omit<CTX, keyof Extra> & Extra : CTX;

/**
 * `Awaited`, at a fraction of its cost.
 * @internal
 */
export type Settled<R> = R extends { then: unknown } ? Awaited<R> : R;

/** @internal */
export type OutputsOf<S extends readonly StandardSchema[]> = {
  -readonly [I in keyof S]: NonNullable<S[I]["~standard"]["types"]>["output"];
};

/**
 * The last arguments may be left out where their schemas accept `undefined`.
 * @internal
 */
export type InputsOf<S> = S extends readonly [StandardSchema<infer Input, unknown>, ...infer Rest]
  ? [] extends InputsOf<Rest> ? [...LoneInput<Input>, ...InputsOf<Rest>]
  : [input: Input, ...InputsOf<Rest>]
  : [];

/** @internal */
export type LoneInput<Input> = undefined extends Input ? [input?: Input] : [input: Input];

/** @internal */
export interface SchemaTypes {
  readonly input: unknown;
  readonly output: unknown;
}

/**
 * A Standard Schema by its types alone, which are far cheaper to infer than the whole of it.
 * @internal
 */
export interface SchemaOf<Types> {
  readonly "~standard": { readonly validate: unknown; readonly types?: Types | undefined };
}
