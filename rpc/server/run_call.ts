import { isResult } from "../wire/type_guards.ts";
import { isFile } from "../wire/files.ts";
import type { Target } from "./common/target.ts";
import { isGetOrHead, selectReader } from "./read/select_reader.ts";
import type { RequestScope } from "./request_scope.ts";
import { createCacheableResponse } from "./write/cache.ts";
import { assertNoNestedFiles, setFileHeaders } from "./write/file.ts";
import { createJSONResponse } from "./write/json_response.ts";
import { serializeEnvelope } from "./write/serialize.ts";
import { createSSEResponse, formatEvent } from "./write/stream.ts";
import { serializeResult } from "./write/result.ts";

/** Reads a call's arguments, invokes the endpoint and creates the response. Any error rejects. */
export async function runCall(target: Target, scope: RequestScope): Promise<Response> {
  const { request, settings } = scope;
  const read = selectReader(request, target);
  const pendingContext = scope.loadContext();
  if (pendingContext) await pendingContext;
  const args = await read(request, target, settings);
  const extra = scope.createCallContext(target);
  const returned = await target.adapter.invoke(target.method, target.route, args, extra);

  if (target.method === "stream") return toStreamResponse(returned, extra.signal, target, scope);
  if (target.files && isFile(returned)) return toFileResponse(returned, target, scope);
  return toValueResponse(returned, target, scope);
}

function toValueResponse(
  returned: unknown,
  target: Target,
  scope: RequestScope,
): Response | Promise<Response> {
  const { request, settings } = scope;
  if (target.files) assertNoNestedFiles(returned);
  const text = serializeResult(returned, settings.serializer);
  if (target.method !== "get" || !isGetOrHead(request.method)) {
    return createJSONResponse(200, text, scope.headers);
  }

  const headers = new Headers(scope.headers);
  headers.set("content-type", "application/json");
  if (isResult(returned) && !returned.ok) headers.set("cache-control", "no-store");
  return createCacheableResponse(text, request, headers, target.cache);
}

function toFileResponse(
  file: Blob,
  target: Target,
  scope: RequestScope,
): Response | Promise<Response> {
  const { request } = scope;
  // Copy the headers, so that an error response does not get the file's if reading it fails.
  const headers = new Headers(scope.headers);
  setFileHeaders(file, request, headers);
  if (isGetOrHead(request.method)) {
    return createCacheableResponse(file, request, headers, target.cache);
  }
  return new Response(file, { headers });
}

function toStreamResponse(
  returned: unknown,
  signal: AbortSignal,
  target: Target,
  scope: RequestScope,
): Response {
  // Middleware may have replaced the endpoint's stream with any async iterable.
  const items = (returned as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  const { serializer } = scope.settings;
  scope.isStreaming = true;
  return createSSEResponse(items, {
    headers: scope.headers,
    signal,
    formatItem: (item) => formatEvent(serializeResult(item, serializer)),
    formatEnd: () => formatEvent(serializeEnvelope({ v: 1, done: true }, serializer)),
    formatError: async (error) => formatEvent((await scope.handleError(error, target)).body),
    watcher: scope.watcher,
  });
}
