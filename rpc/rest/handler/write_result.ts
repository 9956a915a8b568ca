import { isGetOrHead } from "../../server/read/select_reader.ts";
import type { RequestScope } from "../../server/request_scope.ts";
import { createCacheableResponse } from "../../server/write/cache.ts";
import { assertNoNestedFiles, setFileHeaders } from "../../server/write/file.ts";
import { createJSONResponse } from "../../server/write/json_response.ts";
import { assertSerializable } from "../../server/write/result.ts";
import { assertNoError } from "../../server/write/serialize.ts";
import { createSSEResponse, formatEvent } from "../../server/write/stream.ts";
import { isFile } from "../../wire/files.ts";
import { isResult } from "../../wire/type_guards.ts";
import { serializeProblem, type ServedOperation } from "./problem.ts";

/** Creates the response for what a `call` or a `get` returned. */
export function writeResult(
  returned: unknown,
  operation: ServedOperation,
  scope: RequestScope,
): Response | Promise<Response> {
  const { target, entry } = operation;
  const { request } = scope;
  const isDownload = target.files && isFile(returned);
  if (target.files && !isDownload) assertNoNestedFiles(returned);
  // A Result must not pass for a success, even where the body is dropped.
  assertNotResult(returned);
  const status = entry.status ?? (returned === undefined ? 204 : 200);
  const hasBody = status !== 204 && returned !== undefined;
  const body = !hasBody ? null : isDownload ? returned : serializeValue(returned);
  const isRead = isGetOrHead(request.method);
  if (typeof body === "string" && !isRead) return createJSONResponse(status, body, scope.headers);

  // Copy the headers, so that an error response does not get a file's if reading it fails.
  const headers = new Headers(scope.headers);
  if (typeof body === "string") headers.set("content-type", "application/json");
  else if (body) setFileHeaders(body, request, headers);
  if (!isRead) return new Response(body, { status, headers });
  if (body !== null && target.hasCache) {
    return createCachedResponse(body, status, headers, operation, request);
  }

  headers.set("cache-control", "no-store");
  headers.set("x-content-type-options", "nosniff");
  if (request.method === "GET") return new Response(body, { status, headers });
  if (typeof body === "string") {
    headers.set("content-length", `${new TextEncoder().encode(body).length}`);
  }
  return new Response(null, { status, headers });
}

async function createCachedResponse(
  body: string | Blob,
  status: number,
  headers: Headers,
  { target }: ServedOperation,
  request: Request,
): Promise<Response> {
  const response = await createCacheableResponse(body, request, headers, target.cache);
  if (response.status === 304 || status === 200) return response;
  return new Response(response.body, { status, headers });
}

/** Creates the SSE response for what a `stream` returned. */
export function writeStream(
  returned: unknown,
  signal: AbortSignal,
  operation: ServedOperation,
  scope: RequestScope,
): Response {
  // Middleware may have replaced the endpoint's stream with any async iterable.
  const items = (returned as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  scope.isStreaming = true;
  return createSSEResponse(items, {
    headers: scope.headers,
    signal,
    formatItem(item): string {
      assertNotResult(item);
      return formatEvent(serializeValue(item));
    },
    formatEnd: () => "",
    formatError: async (error) =>
      `event: error\n${formatEvent((await serializeProblem(error, operation, scope)).body)}`,
    watcher: scope.watcher,
  });
}

function assertNotResult(value: unknown): void {
  if (!isResult(value)) return;
  throw new TypeError("Cannot send a Result over REST: return its value, or fail(status, message)");
}

function serializeValue(value: unknown): string {
  assertSerializable(value, JSON);
  assertNoError(value);
  return JSON.stringify(value) ?? "null";
}
