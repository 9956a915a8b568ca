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
 * Returns a schema's `validate` function, for code that can await the result. zod's Standard Schema
 * `validate` runs an async schema twice, and an unhandled rejection from the abandoned first run
 * crashes Node. This version runs it once.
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

  // `safeParseAsync` always returns a promise. A final transform captures the value if the schema
  // accepted it synchronously, so that the route's function need not be deferred.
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
  // zod 3's async parse is never synchronous, and zod/mini has no `transform` method.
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
