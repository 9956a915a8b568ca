import type { Answer } from "../wire/answer.ts";
import type { BatchAnswer, BatchedAnswer } from "../wire/batch.ts";
import { BATCHABLE } from "./batchable.ts";
import type { WaitingCall } from "./waiting_call.ts";

/** The `fetch` under `batch`. It never throws, but may reject. */
export type Send = (url: string, init: RequestInit) => Promise<Response>;

/** What a batch has brought one call: a response, or word that it has not run and must go alone. */
type Outcome = Response | "alone";

/** Sends calls that agree as one request, and settles each with the response that it would have got alone. */
export function sendTogether(calls: WaitingCall[], send: Send): void {
  const alone = ({ url, init }: WaitingCall): Promise<Response> => send(url, init);
  const first = calls[0]!;
  if (calls.length === 1) return first.settle(alone(first));

  const controller = new AbortController();
  const body = `{"calls":[${calls.map(({ text }) => text).join(",")}]}`;
  const init = { ...first.init, body, signal: controller.signal, [BATCHABLE]: undefined };
  const outcomes = send(first.batchURL, init).then((response) =>
    outcomesIn(response, calls.length)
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

async function outcomesIn(response: Response, count: number): Promise<Outcome[]> {
  const { ok, status } = response;
  const forEach = (outcome: () => Outcome): Outcome[] => Array.from({ length: count }, outcome);
  // Such as a redirect that was not followed. It has no body to share out.
  if (status < 200 || status > 599) return forEach(() => response);
  // The status matters more than an error page that cannot be read.
  const text = await (ok ? response.text() : response.text().catch(() => ""));
  // None has run, and each may be small enough by itself.
  if (status === 413) return forEach(() => "alone");

  const headers = [...response.headers].filter(([name]) =>
    name !== "content-length" && name !== "content-encoding"
  );
  const answers = ok ? answersIn(text, count) : undefined;
  if (answers) {
    return answers.map(({ status, body, alone }) =>
      alone ? "alone" : new Response(body, { status, headers })
    );
  }
  const body = [204, 205, 304].includes(status) ? null : explained(response, text);
  return forEach(() => new Response(body, { status, headers }));
}

function answersIn(text: string, count: number): readonly BatchedAnswer[] | undefined {
  const { v, answers }: Partial<BatchAnswer> = parsed(text);
  const isAnswer = (each: BatchedAnswer | null): boolean =>
    typeof each?.body === "string" && each.status >= 200 && each.status <= 599;
  const isWhole = v === 1 && Array.isArray(answers) && answers.length === count;
  return isWhole && answers.every(isAnswer) ? answers : undefined;
}

/** The body that each call gets, where the answer was not one for each. */
function explained({ ok, status }: Response, text: string): string {
  const refusal = (message: string): string =>
    JSON.stringify({ v: 1, error: { message } } satisfies Answer);
  // Whatever it says, it must not pass for every call's result.
  if (ok) return refusal("the response is not a handler's answer to a batch");
  // A handler's own 404 says why, and `context` may have refused with one. That of 2.1.0 or a host says nothing.
  const saysWhy = /maxBatch|the prefix is|trailingSlash|CallError/.test(text);
  return status !== 404 || saysWhy
    ? text
    : refusal("the server takes no batches at this URL; serve with maxBatch");
}

function parsed(text: string): object {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}
