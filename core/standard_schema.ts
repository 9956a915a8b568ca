/** The part of the Standard Schema interface that `input` and `output` use. */
export interface StandardSchema<Input = unknown, Output = Input> {
  /** The schema's standard properties. */
  readonly "~standard": {
    readonly validate: (
      value: unknown,
    ) => ValidationResult<Output> | Promise<ValidationResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** @internal */
export type ValidationResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly ValidationIssue[] };

/** One validation issue that a schema reported. */
export interface ValidationIssue {
  /** The schema library's error message. */
  readonly message: string;
  /** The path to the invalid value, outermost key first. */
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** @internal */
export type InputOf<S extends StandardSchema> = NonNullable<S["~standard"]["types"]>["input"];

/** @internal */
export type OutputOf<S extends StandardSchema> = NonNullable<S["~standard"]["types"]>["output"];
