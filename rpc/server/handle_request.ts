import { NONCE_HEADER } from "../wire/files.ts";
import type { BatchTarget, Target } from "./common/target.ts";
import { drainBody } from "./read/drain.ts";
import { isGetOrHead } from "./read/select_reader.ts";
import { HTTPException } from "./common/http_exception.ts";
import { runCall } from "./run_call.ts";
import { runBatch } from "./run_batch.ts";
import type { RequestScope } from "./request_scope.ts";
import { createErrorResponse, createJSONResponse } from "./write/json_response.ts";

/** The answer to a request, whatever was found at its path and whatever then fails. */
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
    // Middleware may have answered in the endpoint's place, with the files unread.
    if (match.files) await drainBody(scope.request);
    return response;
  } catch (error) {
    return await toErrorResponse(error, match.method === "batch" ? undefined : match, scope);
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
  // Any other body is left unread: the app may hand a request that we refuse on to another handler.
  const isTooLarge = error instanceof HTTPException && error.status === 413;
  if (isTooLarge || request.headers.has(NONCE_HEADER)) await drainBody(request);
  return request.method === "HEAD" ? new Response(null, response) : response;
}
