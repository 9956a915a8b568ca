// Errors, as the problem details of RFC 9457.
import type { PlainIssue } from "../../endpoint/issues.ts";
import { isLocalCallError } from "../../errors/call_error.ts";
import { HTTPException } from "../../server/common/http_exception.ts";
import type { Target } from "../../server/common/target.ts";
import type { RequestScope } from "../../server/request_scope.ts";
import { assertNoError } from "../../server/write/serialize.ts";
import type { Operation } from "../table/operation.ts";
import { InvalidRequestError, locateIssue, type RestIssue } from "./invalid_input.ts";

/** An error's status, and its problem as JSON. */
export interface SerializedProblem {
  readonly status: number;
  readonly body: string;
}

/** An operation with the limits of the handler that serves it. */
export interface ServedOperation extends Operation {
  readonly target: Target;
}

interface Problem {
  readonly status: number;
  readonly detail?: string;
  readonly data?: unknown;
  readonly issues?: readonly RestIssue[];
}

/** Serializes any error. One that the caller must not see goes to `onError`. It never rejects. */
export async function serializeProblem(
  error: unknown,
  operation: ServedOperation | undefined,
  scope: RequestScope,
): Promise<SerializedProblem> {
  try {
    const problem = await toProblem(error, operation);
    assertNoError(problem);
    if (problem) return { status: problem.status, body: JSON.stringify(problem) };
  } catch (serializationError) {
    error = serializationError;
  }
  await scope.report(error, operation?.target);
  return { status: 500, body: '{"status":500}' };
}

async function toProblem(
  error: unknown,
  operation: ServedOperation | undefined,
): Promise<Problem | undefined> {
  if (error instanceof HTTPException) return { status: error.status, detail: error.message };
  if (!operation) return undefined;
  if (isLocalCallError(error)) {
    const { status, message, data } = error;
    return { status, detail: message, data: await parseFailureData(data, status, operation) };
  }
  const issues = error instanceof InvalidRequestError
    ? error.issues
    : operation.target.isInvalidInput(error) &&
      error.issues.map((issue) => locateIssue(issue as PlainIssue, operation));
  return issues ? { status: 400, detail: "The input is invalid", issues } : undefined;
}

/** Returns what a `withData` schema for this status keeps of the data. Undescribed data is dropped. */
async function parseFailureData(
  data: unknown,
  status: number,
  { failures, guardFailures }: Operation,
): Promise<unknown> {
  if (data === undefined) return undefined;
  for (const failure of [...failures, ...guardFailures]) {
    if (failure.status !== status || !failure.parseData) continue;
    try {
      return await failure.parseData(data);
    } catch {
      // It may be the data of another failure with this status.
    }
  }
  return undefined;
}

/** Creates the response for a problem. */
export function createProblemResponse(
  { status, body }: SerializedProblem,
  headers: Headers,
): Response {
  headers.set("content-type", "application/problem+json");
  return new Response(body, { status, headers });
}

/** Creates the response for an `HTTPException`. */
export function createExceptionResponse(
  { status, message, headers: extra }: HTTPException,
  headers: Headers = new Headers(),
): Response {
  for (const [name, value] of Object.entries(extra)) headers.set(name, value);
  return createProblemResponse(
    { status, body: JSON.stringify({ status, detail: message }) },
    headers,
  );
}
