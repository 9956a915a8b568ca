import { formatOperation, type Operation, type Schema } from "../model/document.ts";
import type { FullRule } from "../model/rules.ts";
import { createLocalWarn, type Warn } from "../model/warnings.ts";
import { normalizeParameters } from "./parameters.ts";
import { normalizeRequestBody } from "./request_body.ts";
import { normalizeResponses } from "./responses.ts";

/** Returns the operation as its types describe it, and the rule for calling it at run time. */
export function normalizeOperation(
  operation: Operation,
  schemas: Map<string, Schema>,
  documentWarn: Warn,
): [Operation, FullRule] {
  const warn = createLocalWarn(formatOperation(operation), documentWarn);
  const rule: FullRule = { fields: [], read: {}, accept: "", failures: [] };
  const parameters = normalizeParameters(operation, rule, schemas, warn);
  const bodies = normalizeRequestBody(operation, rule, schemas, warn);
  const responses = normalizeResponses(operation, rule, schemas, warn);
  return [{ ...operation, parameters, ...bodies, responses }, rule];
}
