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

/** The argument list for a lone schema. The argument is optional if the schema accepts `undefined`. */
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

/**
 * The arguments that callers pass. `Types` is those of a lone schema, and stays `never` for the list `S`.
 * @internal
 */
export type CallerArgs<Types extends SchemaTypes, S> = [Types] extends [never] ? SchemaInputs<S>
  : SingleInput<Types["input"]>;

/**
 * The arguments that the endpoint's function gets: the schemas' outputs, and then the context.
 * @internal
 */
export type HandlerArgs<Types extends SchemaTypes, S extends readonly StandardSchema[], CTX> =
  [Types] extends [never] ? [...SchemaOutputs<S>, ctx: CTX] : [input: Types["output"], ctx: CTX];
