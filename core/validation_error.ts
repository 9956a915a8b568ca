import type { ValidationIssue } from "./standard_schema.ts";

/**
 * Thrown when a route's input or output fails validation.
 *
 * @example
 * ```ts
 * import { ValidationError } from "@hulla/api";
 *
 * const error = new ValidationError("input", [{ message: "Required", path: ["tags", 0] }]);
 * error.message; // "Cannot accept the input: tags.0: Required"
 * ```
 */
export class ValidationError extends Error {
  /** Identifies the error across copies of this package. */
  override readonly name = "ValidationError";
  /** Whether the input or the output was invalid. */
  readonly side: "input" | "output";
  /** The schema's issues, as it reported them. */
  readonly issues: readonly ValidationIssue[];

  /** Creates the error, with a message that lists each issue and its path. */
  constructor(side: "input" | "output", issues: readonly ValidationIssue[]) {
    super(`Cannot accept the ${side}: ${Array.from(issues, formatIssue).join("; ")}`);
    this.side = side;
    this.issues = issues;
  }
}

function formatIssue({ path = [], message }: ValidationIssue): string {
  const keys = Array.from(
    path,
    (segment) => String(typeof segment === "object" ? segment.key : segment),
  );
  return keys.length ? `${keys.join(".")}: ${message}` : message;
}
