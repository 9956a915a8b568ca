import type { BatchedResponse, BatchResponse } from "../wire/batch.ts";
import type { BatchTarget, Target } from "./common/target.ts";
import { parseArguments, toArgumentList } from "./read/arguments.ts";
import { readBatch } from "./read/batch.ts";
import { assertTextSize } from "./read/body.ts";
import { assertBatchRequest, streamNotAcceptedError } from "./read/select_reader.ts";
import { HTTPException } from "./common/http_exception.ts";
import type { RequestScope } from "./request_scope.ts";
import { createJSONResponse } from "./write/json_response.ts";
import { serializeResult } from "./write/result.ts";

/**
 * Reads a batch, runs its calls concurrently and creates the response. It rejects only if no call
 * has run: a call's own error becomes its entry in the response.
 */
export async function runBatch(batch: BatchTarget, scope: RequestScope): Promise<Response> {
  assertBatchRequest(scope.request, batch.maxBytes);
  await scope.loadContext();
  const calls = await readBatch(scope.request, batch, scope.settings);
  const answers = await Promise.all(
    calls.map(({ path, body }) => runBatchedCall(batch.find(path), body, scope)),
  );
  return createJSONResponse(
    200,
    JSON.stringify({ v: 1, answers } satisfies BatchResponse),
    scope.headers,
  );
}

async function runBatchedCall(
  target: Target | HTTPException,
  body: string,
  scope: RequestScope,
): Promise<BatchedResponse> {
  if (target instanceof HTTPException) return await scope.handleError(target, undefined);
  if (target.method === "stream") return await scope.handleError(streamNotAcceptedError(), target);
  if (target.files) {
    const exception = new HTTPException(406, "This route may give a file: call it outside a batch");
    return { ...await scope.handleError(exception, target), alone: true };
  }
  const { adapter, method, route, arity, maxJSONBytes } = target;
  const { serializer } = scope.settings;
  try {
    assertTextSize(body, maxJSONBytes);
    const args = toArgumentList(parseArguments(body, serializer), arity);
    const returned = await adapter.invoke(method, route, args, scope.createCallContext(target));
    return { status: 200, body: serializeResult(returned, serializer) };
  } catch (error) {
    return await scope.handleError(error, target);
  }
}
