import { toJSONBody } from "../body/json.ts";
import type { HeadersSource, RequestCallContext, RequestOptions, Serializer } from "../config.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import { explainFault } from "../errors/fault.ts";
import { safeToLog } from "../errors/request_summary.ts";
import { type Plan, planOfConfig } from "../plan.ts";
import { addressOf } from "../url/base.ts";
import { exchange, type Steps } from "./exchange.ts";
import { refuseLostKey } from "./foreign_keys.ts";

/** What {@linkcode postJSON} takes. */
export interface JSONPost extends RequestOptions {
  /** A path under `baseURL`, or a whole URL. It is no template. */
  url: string;
  /** The body, which goes as JSON or through the `serializer`. */
  data: unknown;
  /** Merged, by name, over the default headers. */
  headers?: HeadersSource | undefined;
}

/** A response to {@linkcode postJSON}, of any status. */
export interface JSONReply {
  /** The response, whose body has been read. */
  readonly response: Response;
  /** Its body. That of a failure is empty if it could not be read. */
  readonly text: string;
  /** The request, for an error's message. */
  readonly request: RequestSummary;
  /** The config's serializer, or else the default one. */
  readonly serializer: Serializer | undefined;
}

/**
 * POSTs JSON and reads the answer, for the client of a protocol. The base, the defaults, the timeout
 * and the signals work as for any route. Templates, forms and files do not, and stay out of a bundle.
 *
 * @example
 * ```ts
 * import { postJSON } from "@hulla/api-request";
 *
 * const fetch = (_: string, init: RequestInit) => new Response(init.body); // stands in for a server
 * (await postJSON({ url: "/echo", data: [1], fetch }, { method: "post" })).text; // "[1]"
 * ```
 *
 * @deprecated Use `resolve` or `response`. It stays exported for compatibility.
 */
export async function postJSON(config: JSONPost, ctx: RequestCallContext): Promise<JSONReply> {
  const [plan, steps] = stepsOfPost(config, ctx, "application/json");
  return await exchange(plan, ctx, steps, readReply);
}

/** Works out how to send a POST of JSON. */
export function stepsOfPost(
  config: JSONPost,
  ctx: RequestCallContext,
  accept: string,
): [Plan, Steps] {
  const [plan, url] = planPost(config, ctx);
  const writeBody = (): string => toJSONBody(plan.data, plan.serializer);
  return [plan, { url, isOnBase: true, writeBody, accept }];
}

/** Merges a protocol call's config into the defaults, and resolves its URL against `baseURL`. */
export function planPost(config: JSONPost, ctx: RequestCallContext): [plan: Plan, url: string] {
  const plan = planOfConfig(config, ctx, "post");
  let url = "";
  try {
    url = addressOf(config.url, ctx, !!plan.fetch);
    // Its `data` is the call's own, so the value of a stray default cannot be there.
    refuseLostKey(config, { ...plan, data: undefined }, { method: plan.method });
  } catch (error) {
    throw explainFault(error, { method: plan.method, url, route: ctx.route });
  }
  return [plan, url];
}

/** Reads a response whole, whatever its status. */
export async function readReply(
  response: Response,
  request: RequestSummary,
  serializer?: Serializer,
): Promise<JSONReply> {
  // The status matters more than an error page that cannot be read.
  const text = await (response.ok ? response.text() : response.text().catch(() => ""));
  return { response, text, request: safeToLog(request), serializer };
}
