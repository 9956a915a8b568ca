import { labelOf, type Operation, type Schema } from "../model/document.ts";
import type { FullRule } from "../model/rules.ts";
import { type Warn, warningAt } from "../model/warnings.ts";
import { mendParameters } from "./parameters.ts";
import { mendBody } from "./request_body.ts";
import { mendResponses } from "./responses.ts";

/** An operation as its types will describe it, and all that its rule has to say. */
export function mendOperation(
  given: Operation,
  schemas: Map<string, Schema>,
  warnOfAny: Warn,
): [Operation, FullRule] {
  const warn = warningAt(labelOf(given), warnOfAny);
  const rule: FullRule = { fields: [], read: {}, accept: "", failures: [] };
  const parameters = mendParameters(given, rule, schemas, warn);
  const bodies = mendBody(given, rule, schemas, warn);
  const responses = mendResponses(given, rule, schemas, warn);
  return [{ ...given, parameters, ...bodies, responses }, rule];
}
