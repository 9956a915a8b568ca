import type { StandardSchema } from "@hulla/api";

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
