import { HTTPException } from "./common/http_exception.ts";
import { drainBody } from "./read/drain.ts";
import { isGetOrHead } from "./read/select_reader.ts";
import type { RequestScope } from "./request_scope.ts";

/** What differs between RPC and REST, for a request whose path matched a `Match`. */
export interface Protocol<Match> {
  /** Reads the request, runs it and creates the response. Any error rejects. */
  run(match: Match, scope: RequestScope): Promise<Response>;
  /** Creates the response for any error, with these headers. It never rejects. */
  toErrorResponse(
    error: unknown,
    match: Match | undefined,
    scope: RequestScope,
    headers: Headers,
  ): Promise<Response>;
  /** Whether the endpoint is a stream. */
  isStream(match: Match): boolean;
  /** Whether the client may still be uploading files. */
  isUpload(request: Request): boolean;
}

/**
 * Returns the response to a request. Every error, including a 404 in `match`, becomes a response.
 */
export async function handleRequest<Match>(
  match: Match | HTTPException,
  scope: RequestScope,
  protocol: Protocol<Match>,
): Promise<Response> {
  if (match instanceof HTTPException) return await handleError(match, undefined, scope, protocol);
  const { watcher, settings: { slowCalls } } = scope;
  slowCalls?.add(watcher);
  try {
    return await protocol.run(match, scope);
  } catch (error) {
    const response = await handleError(error, match, scope, protocol);
    // Middleware may have failed after the stream opened, and nobody will read or close it.
    if (protocol.isStream(match)) watcher.abort();
    return response;
  } finally {
    slowCalls?.delete(watcher);
    if (!scope.isStreaming) watcher.stop();
  }
}

async function handleError<Match>(
  error: unknown,
  match: Match | undefined,
  scope: RequestScope,
  protocol: Protocol<Match>,
): Promise<Response> {
  const { request, headers = new Headers() } = scope;
  if (isGetOrHead(request.method)) headers.set("cache-control", "no-store");
  const response = await protocol.toErrorResponse(error, match, scope, headers);
  // Leave any other body unread, because the app may pass a rejected request to another handler.
  const isTooLarge = error instanceof HTTPException && error.status === 413;
  if (isTooLarge || protocol.isUpload(request)) await drainBody(request);
  return request.method === "HEAD" ? new Response(null, response) : response;
}
