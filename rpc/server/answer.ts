import { MARK_HEADER } from "../wire/files.ts";
import type { BatchTarget, Target } from "./common/target.ts";
import { discardRest } from "./read/discard.ts";
import { isRead } from "./read/head.ts";
import { HTTPException } from "./common/http_exception.ts";
import { runCall } from "./run.ts";
import { runBatch } from "./run_batch.ts";
import type { RequestScope } from "./request_scope.ts";
import { refuse, respond } from "./write/respond.ts";

/** The answer to a request, whatever was found at its path and whatever then fails. */
export async function answer(
  found: Target | BatchTarget | HTTPException,
  visit: RequestScope,
): Promise<Response> {
  if (found instanceof HTTPException) return await answerFailure(found, undefined, visit);
  const { caller, settings: { slowCalls } } = visit;
  slowCalls?.add(caller);
  try {
    if (found.method === "batch") return await runBatch(found, visit);
    const response = await runCall(found, visit);
    // Middleware may have answered in the endpoint's place, with the files unread.
    if (found.files) await discardRest(visit.request);
    return response;
  } catch (error) {
    return await answerFailure(error, found.method === "batch" ? undefined : found, visit);
  } finally {
    slowCalls?.delete(caller);
    if (!visit.isStreaming) caller.answered();
  }
}

async function answerFailure(
  error: unknown,
  target: Target | undefined,
  visit: RequestScope,
): Promise<Response> {
  const { request, headers = new Headers() } = visit;
  if (isRead(request.method)) headers.set("cache-control", "no-store");
  let response: Response;
  if (error instanceof HTTPException) response = refuse(error, headers);
  else {
    const { status, body } = await visit.failure(error, target);
    response = respond(status, body, headers);
  }
  // Any other body is left unread: the app may hand a request that we refuse on to another handler.
  const isTooLarge = error instanceof HTTPException && error.status === 413;
  if (isTooLarge || request.headers.has(MARK_HEADER)) await discardRest(request);
  return request.method === "HEAD" ? new Response(null, response) : response;
}
