import type { StandardSchema, ValidationIssue, ValidationResult } from "./standard_schema.ts";

/** The part of a zod schema that is used here. */
interface ZodSchema {
  readonly "~standard": { readonly vendor?: string };
  readonly _zod?: object;
  transform(fn: (value: unknown, ctx: { issues: unknown[] }) => unknown): ZodSchema;
  safeParseAsync(
    value: unknown,
  ): Promise<{ data?: unknown; error?: { issues: ValidationIssue[] } }>;
}

/**
 * Makes a schema's `validate` for a caller that can await the verdict. zod's standard one starts an
 * async schema twice, and a rejection of the first, abandoned run ends a Node process. This one runs
 * it once.
 *
 * @example
 * ```ts
 * import { asyncValidator } from "@hulla/api/adapter";
 * import { z } from "zod";
 *
 * await asyncValidator(z.string().trim())(" tea "); // { value: "tea" }
 * ```
 */
export function asyncValidator(
  schema: StandardSchema,
): (value: unknown) => ValidationResult<unknown> | Promise<ValidationResult<unknown>> {
  if (!isZod(schema)) return (value) => schema["~standard"].validate(value);
  if (!canValidateSynchronously(schema)) return (value) => parse(schema, value);

  // A last step shows whether the schema has accepted the value before its promise was made.
  let captured: ValidationResult<unknown> | undefined;
  const probed = schema.transform((value, { issues }) => {
    captured = issues.length === 0 ? { value } : undefined;
    return value;
  });
  return (value) => {
    captured = undefined;
    const pending = parse(probed, value);
    const syncResult = captured;
    captured = undefined;
    return syncResult ?? pending;
  };
}

/** Whether {@linkcode asyncValidator} stays synchronous for a value that a synchronous schema accepts. */
export function canValidateSynchronously(schema: StandardSchema): boolean {
  // zod 3 always waits, and zod/mini has no such method.
  return !isZod(schema) || ("_zod" in schema && "transform" in schema);
}

function isZod(schema: StandardSchema): schema is StandardSchema & ZodSchema {
  return (schema as Partial<ZodSchema>)["~standard"]?.vendor === "zod" &&
    "safeParseAsync" in schema;
}

async function parse(schema: ZodSchema, value: unknown): Promise<ValidationResult<unknown>> {
  const { data, error } = await schema.safeParseAsync(value);
  return error ? { issues: error.issues } : { value: data };
}
