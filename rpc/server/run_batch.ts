import type { BatchAnswer, BatchedAnswer } from "../wire/batch.ts";
import type { BatchTarget, Target } from "./common/target.ts";
import { listed, parseArguments } from "./read/arguments.ts";
import { readBatch } from "./read/batch.ts";
import { checkSize } from "./read/body.ts";
import { checkBatchHead, givesStream } from "./read/head.ts";
import { HTTPException } from "./common/http_exception.ts";
import type { RequestScope } from "./request_scope.ts";
import { respond } from "./write/respond.ts";
import { writeValue } from "./write/value.ts";

/** Reads a batch, runs its calls at once and writes their answers. It rejects only before any has run. */
export async function runBatch(batch: BatchTarget, visit: RequestScope): Promise<Response> {
  checkBatchHead(visit.request, batch.maxBytes);
  await visit.admit();
  const calls = await readBatch(visit.request, batch, visit.settings);
  const answers = await Promise.all(
    calls.map(({ path, body }) => runOne(batch.find(path), body, visit)),
  );
  return respond(200, JSON.stringify({ v: 1, answers } satisfies BatchAnswer), visit.headers);
}

async function runOne(
  target: Target | HTTPException,
  body: string,
  visit: RequestScope,
): Promise<BatchedAnswer> {
  if (target instanceof HTTPException) return await visit.failure(target, undefined);
  if (target.method === "stream") return await visit.failure(givesStream(), target);
  if (target.files) {
    const refusal = new HTTPException(406, "This route may give a file: call it outside a batch");
    return { ...await visit.failure(refusal, target), alone: true };
  }
  const { adapter, method, route, arity, maxJSONBytes } = target;
  const { serializer } = visit.settings;
  try {
    checkSize(body, maxJSONBytes);
    const args = listed(parseArguments(body, serializer), arity);
    const returned = await adapter.invoke(method, route, args, visit.contextFor(target));
    return { status: 200, body: writeValue(returned, serializer) };
  } catch (error) {
    return await visit.failure(error, target);
  }
}
