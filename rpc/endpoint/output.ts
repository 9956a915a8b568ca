import { type StandardSchema, ValidationError } from "@hulla/api";
import { asyncValidator } from "@hulla/api/adapter";
import { type PlainIssue, toPlainIssues } from "./issues.ts";

/** Resolves to the schema's output for a value, or rejects with a `ValidationError`. */
export type ParseOutput = (value: unknown) => Promise<unknown>;

interface ArkType {
  onDeepUndeclaredKey(behavior: "delete"): StandardSchema;
}

/** How arktype 2 prints a rejected object in a message, with every key that it would have stripped. */
const PRINTED_OBJECT = / ?\((was )?[{[].*/s;

/** Creates the parser for the schema of `.output(schema)`. */
export function createOutputParser(schema: StandardSchema): ParseOutput {
  if (!schema?.["~standard"]) {
    throw new TypeError("Cannot validate the output: the schema is not a Standard Schema");
  }
  // Unlike zod and valibot, arktype keeps undeclared keys by default.
  const validate = asyncValidator(
    isArkType(schema) ? schema.onDeepUndeclaredKey("delete") : schema,
  );
  const redact = (issue: PlainIssue): PlainIssue =>
    isArkType(schema) ? { ...issue, message: issue.message.replace(PRINTED_OBJECT, "") } : issue;

  return async (value) => {
    const result = await validate(value);
    if (!result.issues) return result.value;
    // A library's own issues may contain the unstripped value, and this error gets logged.
    throw new ValidationError("output", toPlainIssues(result.issues, []).map(redact));
  };
}

function isArkType(schema: StandardSchema): schema is StandardSchema & ArkType {
  return "onDeepUndeclaredKey" in schema;
}
