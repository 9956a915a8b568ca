import type { StandardSchema } from "@hulla/api";

/** @internal */
export type SchemaOutputs<S extends readonly StandardSchema[]> = {
  -readonly [I in keyof S]: NonNullable<S[I]["~standard"]["types"]>["output"];
};

/**
 * The argument list for these schemas. Trailing arguments are optional if their schemas accept `undefined`.
 * @internal
 */
export type SchemaInputs<S> = S extends
  readonly [StandardSchema<infer Input, unknown>, ...infer Rest]
  ? [] extends SchemaInputs<Rest> ? [...SingleInput<Input>, ...SchemaInputs<Rest>]
  : [input: Input, ...SchemaInputs<Rest>]
  : [];

/** @internal */
export type SingleInput<Input> = undefined extends Input ? [input?: Input] : [input: Input];

/** @internal */
export interface SchemaTypes {
  readonly input: unknown;
  readonly output: unknown;
}

/**
 * A Standard Schema from which only `types` is inferred. That is far cheaper than inferring the schema.
 * @internal
 */
export interface SchemaWithTypes<Types> {
  readonly "~standard": { readonly validate: unknown; readonly types?: Types | undefined };
}
