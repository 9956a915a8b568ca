import { NONCE_HEADER } from "../wire/files.ts";
import type { BatchTarget, Target } from "./common/target.ts";
import { drainBody } from "./read/drain.ts";
import { isGetOrHead } from "./read/select_reader.ts";
import { HTTPException } from "./common/http_exception.ts";
import { runCall } from "./run_call.ts";
import { runBatch } from "./run_batch.ts";
import type { RequestScope } from "./request_scope.ts";
import { createErrorResponse, createJSONResponse } from "./write/json_response.ts";

/**
 * Returns the response to a request. Every error, including a 404 in `match`, becomes a response.
 */
export async function handleRequest(
  match: Target | BatchTarget | HTTPException,
  scope: RequestScope,
): Promise<Response> {
  if (match instanceof HTTPException) return await toErrorResponse(match, undefined, scope);
  const { watcher, settings: { slowCalls } } = scope;
  slowCalls?.add(watcher);
  try {
    if (match.method === "batch") return await runBatch(match, scope);
    const response = await runCall(match, scope);
    // Middleware may have returned without calling the endpoint, leaving the upload unread.
    if (match.files) await drainBody(scope.request);
    return response;
  } catch (error) {
    const response = await toErrorResponse(
      error,
      match.method === "batch" ? undefined : match,
      scope,
    );
    // Middleware may have failed after the stream opened, and nobody will read or close it.
    if (match.method === "stream") watcher.abort();
    return response;
  } finally {
    slowCalls?.delete(watcher);
    if (!scope.isStreaming) watcher.stop();
  }
}

async function toErrorResponse(
  error: unknown,
  target: Target | undefined,
  scope: RequestScope,
): Promise<Response> {
  const { request, headers = new Headers() } = scope;
  if (isGetOrHead(request.method)) headers.set("cache-control", "no-store");
  let response: Response;
  if (error instanceof HTTPException) response = createErrorResponse(error, headers);
  else {
    const { status, body } = await scope.handleError(error, target);
    response = createJSONResponse(status, body, headers);
  }
  // Leave any other body unread, because the app may pass a rejected request to another handler.
  const isTooLarge = error instanceof HTTPException && error.status === 413;
  if (isTooLarge || request.headers.has(NONCE_HEADER)) await drainBody(request);
  return request.method === "HEAD" ? new Response(null, response) : response;
}
