import { ValidationError } from "@hulla/api";
import { type PlainIssue, truncateIssues } from "../../endpoint/issues.ts";
import type { Operation } from "../table/operation.ts";

/** A validation issue, under the names that the caller used. */
export interface RestIssue extends PlainIssue {
  readonly in: "path" | "query" | "body";
}

/** Input that is invalid whatever the schemas say, such as an unknown query key. */
export class InvalidRequestError extends ValidationError {
  declare readonly issues: readonly RestIssue[];

  constructor(issues: readonly RestIssue[]) {
    const kept = truncateIssues([...issues]);
    super("input", kept.map((issue, index) => ({ in: issues[index]!.in, ...issue })));
  }
}

/** Translates an issue of the endpoint's schemas, whose path starts at an argument, to the request. */
export function locateIssue(
  { path, message }: PlainIssue,
  { inputs, method, endpoint }: Operation,
): RestIssue {
  const [position, ...inArgument] = endpoint.arity > 1 ? path : [0, ...path];
  for (const place of ["path", "query"] as const) {
    for (const { name, isField, position: filled } of inputs[place].values()) {
      if (filled !== position || (isField && inArgument[0] !== name)) continue;
      return { in: place, path: isField ? inArgument : [name, ...inArgument], message };
    }
  }
  return {
    in: method === "GET" || method === "DELETE" ? "query" : "body",
    path: inArgument,
    message,
  };
}
