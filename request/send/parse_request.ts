import { isThenable, joinSignals } from "@hulla/api/adapter";
import { bodyOf, parseBody, type RequestBody } from "../body/body.ts";
import { initOf, type WriteBody } from "../body/init.ts";
import type { RequestCallContext, RequestTarget } from "../config.ts";
import { type Plan, planOf, sendsNoBody } from "../plan.ts";
import { deadline, isLimited, signalsOf } from "./abortable.ts";
import { foreignKeyIn, refuseLostKey } from "./foreign_keys.ts";
import { refuseUnfilled } from "./source_notes.ts";
import { hasOrigin, toAddress } from "../url/address.ts";
import { isOnBase } from "../url/base.ts";

/** What {@linkcode parseRequest} gives. */
export interface ParsedRequest extends RequestInit {
  /** Where it goes, for a client that takes one object. */
  url: string;
}

/**
 * A promise only where something may have to be awaited: the body, or a `headers` function.
 * @internal
 */
export type InitFor<Body, CTX extends RequestCallContext> =
  | ParsedRequest
  | (Body extends Promise<unknown> ? Promise<ParsedRequest> : never)
  | ("requestInit" extends keyof CTX ? InitAfterHeaders<CTX["requestInit"]> : never);

/** @internal */
export type InitAfterHeaders<Defaults> = Defaults extends { headers?: infer H }
  ? H extends (ctx: never) => infer R ? R extends Promise<unknown> ? Promise<ParsedRequest> : never
  : never
  : never;

/**
 * The `RequestInit` for a request, with its `url`: its config over the context's defaults, with merged headers and
 * one signal that stands for the signals and the timeout. It is a promise if the body is one, or if
 * the default headers come from an async function. `fetch` refuses that promise, so await it.
 *
 * @example
 * ```ts
 * import { parseBody, parseRequest, parseURL } from "@hulla/api-request";
 *
 * const req = { url: "/orders", data: { count: 2 } };
 * const ctx = { method: "post", baseURL: "https://shop.example" };
 * const url = parseURL(req, ctx);
 * new Request(url, parseRequest(req, url, parseBody(req, ctx), ctx)).method; // "POST"
 * ```
 */
export function parseRequest<
  Body extends RequestBody | Promise<RequestBody>,
  CTX extends RequestCallContext,
>(req: RequestTarget, url: URL | string, body: Body, ctx: CTX): InitFor<Body, CTX> {
  const plan = planOf(req, ctx);
  const address = `${url}`;
  refuseUnfilled(address, ctx);
  const init = initOf(plan, ctx, {
    isOnBase: isOnBase(hasOrigin(address) ? toAddress(address) : address, ctx),
    writeBody: isWrittenFromData(body, plan, req, ctx) ? rewriting(plan) : () => body,
  }, signalFor(plan, ctx));
  const finish = (made: RequestInit): ParsedRequest =>
    guardForeignKeys(Object.assign(made, { url: address }), req, plan, ctx);
  if (!isThenable(init)) return finish(init) as InitFor<Body, CTX>;
  // `fetch` would take a promise for a `RequestInit` with nothing in it, and send a bare GET.
  const pending = init.then(finish);
  const unawaited = { get: refuseUnawaited, enumerable: true, configurable: true };
  return Object.defineProperty(pending, "method", unawaited) as InitFor<Body, CTX>;
}

function refuseUnawaited(): never {
  throw new TypeError("Cannot send the request: it is a promise; write await parseRequest(...)");
}

function signalFor(plan: Plan, ctx: RequestCallContext): AbortSignal | undefined {
  const signals = signalsOf(plan, ctx);
  if (isLimited(plan.timeout)) signals.push(deadline(plan.timeout));
  return signals.length > 1 ? joinSignals(signals).signal : signals[0];
}

/**
 * Whether a body is what `parseBody` made of `data`, rather than the caller's own. `parseBody` may
 * have had no context, and never calls a function for the default headers, so it is written again.
 */
function isWrittenFromData(
  body: unknown,
  plan: Plan,
  req: RequestTarget,
  ctx: RequestCallContext,
): boolean {
  if (plan.data === undefined || plan.body !== undefined) return false;
  // On GET and HEAD `data` has gone into the query.
  if (sendsNoBody(plan.method)) return true;
  const isWhatParseBodyGives = (context?: RequestCallContext): boolean => {
    try {
      return parseBody(req, context) === body;
    } catch {
      return false;
    }
  };
  return typeof body === "string" && (isWhatParseBodyGives() || isWhatParseBodyGives(ctx));
}

function rewriting(plan: Plan): WriteBody {
  return (encoding) => bodyOf(plan, encoding);
}

/**
 * A key such as `json` must reach a client that knows it, and not be dropped by `fetch`. Clients copy
 * the enumerable keys, while `fetch` reads each key that it knows, so only `fetch` meets this one.
 */
function guardForeignKeys(
  init: ParsedRequest,
  req: RequestTarget,
  plan: Plan,
  ctx: RequestCallContext,
): ParsedRequest {
  if (!foreignKeyIn(init) || init.redirect !== undefined) return init;
  return Object.defineProperty(init, "redirect", {
    configurable: true,
    get(): undefined {
      // As they are by now: the app may have put the value in the url or the body.
      refuseLostKey(req, {
        ...plan,
        url: init.url,
        body: init.body,
        passedOn: init,
        fetch: undefined,
      }, ctx);
    },
    set(value): void {
      Object.defineProperty(init, "redirect", { value, enumerable: true, writable: true });
    },
  });
}
