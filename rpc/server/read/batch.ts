import type { BatchedCall, BatchRequest } from "../../wire/batch.ts";
import type { BatchTarget } from "../common/target.ts";
import { HTTPException } from "../common/http_exception.ts";
import { parseJSON } from "./arguments.ts";
import { readBody, toParseError } from "./body.ts";
import { decodeUTF8, type ReadOptions } from "./reader.ts";

/** Reads a batch's calls. Each call's arguments are left serialized. */
export async function readBatch(
  request: Request,
  { maxBytes, maxBatch }: BatchTarget,
  { decoder }: ReadOptions,
): Promise<readonly BatchedCall[]> {
  const bytes = await readBody(request, maxBytes);
  let calls: unknown;
  try {
    calls = (parseJSON(decodeUTF8(bytes, decoder)) as BatchRequest | null)?.calls;
  } catch (error) {
    throw toParseError(error, request);
  }
  if (!Array.isArray(calls) || !calls.every(isCall)) {
    throw new HTTPException(
      400,
      'A batch must be {"calls":[...]}, each with a "path" and a "body" of text, and no other key',
    );
  }
  if (calls.length <= maxBatch) return calls;
  throw new HTTPException(
    400,
    `The batch has ${calls.length} calls, and maxBatch is ${maxBatch}; use batch({ max: ${maxBatch} })`,
  );
}

function isCall(call: Partial<BatchedCall> | null): call is BatchedCall {
  return typeof call?.path === "string" && typeof call.body === "string" &&
    Object.keys(call).length === 2;
}
