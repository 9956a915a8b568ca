import type { Envelope } from "../wire/envelope.ts";
import type { BatchedResponse, BatchResponse } from "../wire/batch.ts";
import { BATCHABLE } from "./batchable.ts";
import type { QueuedCall } from "./queued_call.ts";

/** The `fetch` that `batch` wraps. It may reject, but never throws synchronously. */
export type Send = (url: string, init: RequestInit) => Promise<Response>;

/** One call's share of a batch: its response, or "alone" if it did not run and must be resent. */
type Outcome = Response | "alone";

/**
 * Sends compatible calls as one request. Each call resolves to the same response as if unbatched.
 */
export function sendBatch(calls: QueuedCall[], send: Send): void {
  const alone = ({ url, init }: QueuedCall): Promise<Response> => send(url, init);
  const first = calls[0]!;
  if (calls.length === 1) return first.settle(alone(first));

  const controller = new AbortController();
  const body = `{"calls":[${calls.map(({ text }) => text).join(",")}]}`;
  const init = { ...first.init, body, signal: controller.signal, [BATCHABLE]: undefined };
  const outcomes = send(first.batchURL, init).then((response) =>
    splitResponse(response, calls.length)
  );
  calls.forEach((call, index) => {
    call.onAbort = () => {
      if (calls.every(({ isAborted }) => isAborted)) controller.abort();
    };
    call.settle(outcomes.then((all) => {
      const outcome = all[index]!;
      if (call.isAborted) return call.response;
      return outcome === "alone" ? alone(call) : outcome;
    }));
  });
}

async function splitResponse(response: Response, count: number): Promise<Outcome[]> {
  const { ok, status } = response;
  const repeat = (outcome: () => Outcome): Outcome[] => Array.from({ length: count }, outcome);
  // An opaque redirect, for example. It has no body to split, and `Response` cannot copy its
  // status.
  if (status < 200 || status > 599) return repeat(() => response);
  const headers = [...response.headers].filter(([name]) =>
    name !== "content-length" && name !== "content-encoding"
  );
  let text = "";
  try {
    text = await response.text();
  } catch (error) {
    // The calls have run, so they must not be repeated. Return responses whose bodies fail: `retry`
    // repeats a rejected `fetch`, but not a failed body read.
    const createErroredBody = (): ReadableStream =>
      new ReadableStream({ start: (controller) => controller.error(error) });
    if (ok) return repeat(() => new Response(createErroredBody(), { status, headers }));
  }
  // No call has run, and each may fit the limit by itself.
  if (status === 413) return repeat(() => "alone");

  const answers = ok ? parseBatchResponse(text, count) : undefined;
  if (answers) {
    return answers.map(({ status, body, alone }) =>
      alone ? "alone" : new Response(body, { status, headers })
    );
  }
  const body = [204, 205, 304].includes(status) ? null : createSharedBody(response, text);
  return repeat(() => new Response(body, { status, headers }));
}

function parseBatchResponse(text: string, count: number): readonly BatchedResponse[] | undefined {
  const { v, answers }: Partial<BatchResponse> = tryParseJSON(text) ?? {};
  const isValidEntry = (entry: BatchedResponse | null): boolean =>
    typeof entry?.body === "string" && entry.status >= 200 && entry.status <= 599;
  const isComplete = v === 1 && Array.isArray(answers) && answers.length === count;
  return isComplete && answers.every(isValidEntry) ? answers : undefined;
}

/** Returns the body for every call, when the response is not a valid batch response. */
function createSharedBody({ ok, status }: Response, text: string): string {
  const toErrorBody = (message: string): string =>
    JSON.stringify({ v: 1, error: { message } } satisfies Envelope);
  const json: Partial<Envelope> | undefined = tryParseJSON(text);
  // Replace JSON, which could be mistaken for each call's result. HTML, such as a login page, is
  // safe.
  if (ok) return json ? toErrorBody("the response is not a handler's answer to a batch") : text;
  // Keep a 404 that the handler's `context` threw. The serializer is unknown here, so search the
  // text.
  if (status !== 404 || text.includes("CallError")) return text;
  const reason = json?.error?.message ?? "nothing is served there";
  return toErrorBody(
    `its batch was refused (${reason}); check baseURL, and that the server has maxBatch`,
  );
}

function tryParseJSON(text: string): object | undefined {
  try {
    return Object(JSON.parse(text));
  } catch {
    return undefined;
  }
}
