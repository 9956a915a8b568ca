import { NONCE_HEADER } from "../wire/files.ts";
import { HTTPException } from "./common/http_exception.ts";
import type { BatchTarget, Target } from "./common/target.ts";
import type { Protocol } from "./handle_request.ts";
import { drainBody } from "./read/drain.ts";
import type { RequestScope } from "./request_scope.ts";
import { runBatch } from "./run_batch.ts";
import { runCall } from "./run_call.ts";
import { createErrorResponse, createJSONResponse } from "./write/json_response.ts";

/** How `serve` runs a call or a batch, and reports its error. */
export const RPC: Protocol<Target | BatchTarget> = {
  run(match, scope): Promise<Response> {
    if (match.method === "batch") return runBatch(match, scope);
    return match.files ? runCallWithFiles(match, scope) : runCall(match, scope);
  },
  async toErrorResponse(error, match, scope, headers): Promise<Response> {
    if (error instanceof HTTPException) return createErrorResponse(error, headers);
    const target = match?.method === "batch" ? undefined : match;
    const { status, body } = await scope.handleError(error, target);
    return createJSONResponse(status, body, headers);
  },
  isStream: ({ method }) => method === "stream",
  isUpload: ({ headers }) => headers.has(NONCE_HEADER),
};

async function runCallWithFiles(target: Target, scope: RequestScope): Promise<Response> {
  const response = await runCall(target, scope);
  // Middleware may have returned without calling the endpoint, leaving the upload unread.
  await drainBody(scope.request);
  return response;
}
