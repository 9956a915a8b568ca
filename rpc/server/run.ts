import { isResult } from "../wire/kinds.ts";
import { isFile } from "../wire/files.ts";
import type { Target } from "./common/target.ts";
import { isRead, readerFor } from "./read/head.ts";
import type { RequestScope } from "./request_scope.ts";
import { respondToRead } from "./write/cached.ts";
import { describeFile, refuseInnerFiles } from "./write/file.ts";
import { respond } from "./write/respond.ts";
import { respondWithStream } from "./write/stream.ts";
import { writeValue } from "./write/value.ts";

/** Reads a call, runs it and writes its answer. It rejects with whatever fails. */
export async function runCall(target: Target, visit: RequestScope): Promise<Response> {
  const { request, settings } = visit;
  const read = readerFor(request, target);
  const admitting = visit.admit();
  if (admitting) await admitting;
  const args = await read(request, target, settings);
  const extra = visit.contextFor(target);
  const returned = await target.adapter.invoke(target.method, target.route, args, extra);

  if (target.method === "stream") return asStream(returned, extra.signal, target, visit);
  if (target.files && isFile(returned)) return asFile(returned, target, visit);
  return asValue(returned, target, visit);
}

function asValue(
  returned: unknown,
  target: Target,
  visit: RequestScope,
): Response | Promise<Response> {
  const { request, settings } = visit;
  if (target.files) refuseInnerFiles(returned);
  const text = writeValue(returned, settings.serializer);
  if (target.method !== "get" || !isRead(request.method)) return respond(200, text, visit.headers);

  const headers = new Headers(visit.headers);
  headers.set("content-type", "application/json");
  if (isResult(returned) && !returned.ok) headers.set("cache-control", "no-store");
  return respondToRead(text, request, headers, target.cache);
}

function asFile(file: Blob, target: Target, visit: RequestScope): Response | Promise<Response> {
  const { request } = visit;
  // A copy, or the answer would have them even if the file then could not be read.
  const headers = new Headers(visit.headers);
  describeFile(file, request, headers);
  if (isRead(request.method)) return respondToRead(file, request, headers, target.cache);
  return new Response(file, { headers });
}

function asStream(
  returned: unknown,
  signal: AbortSignal,
  target: Target,
  visit: RequestScope,
): Response {
  // Middleware may have put any async iterable in its place.
  const items = (returned as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  visit.isStreaming = true;
  return respondWithStream(items, {
    headers: visit.headers,
    serializer: visit.settings.serializer,
    signal,
    answerFor: async (error) => (await visit.failure(error, target)).body,
    caller: visit.caller,
  });
}
