import { readHeaders } from "../body/headers.ts";
import { toJSONBody } from "../body/json.ts";
import type { RequestCallContext } from "../config.ts";
import { explainFault } from "../errors/fault.ts";
import type { Plan } from "../plan.ts";
import { joinQuery, joinURL, splitURL } from "../url/parts.ts";
import { exchange, type Steps } from "./exchange.ts";
import { type JSONPost, type JSONReply, planPost, readReply } from "./post_json.ts";

/** A call that a protocol is about to encode. */
export interface UnsentCall {
  /** Where it goes, with the base. */
  readonly url: string;
  /** The config's `data`. */
  readonly data: unknown;
  /** Writes a value by the call's serializer, or else as JSON. It throws if content would be lost. */
  readonly stringify: (value: unknown) => string;
}

/** How a call goes: as a POST of `body`, or with none, as a GET with `query`. */
export interface EncodedCall {
  /** Text goes as JSON. */
  readonly body?: string | FormData;
  /** It joins the URL's own. */
  readonly query?: string;
  /** Set over the config's. */
  readonly headers?: Record<string, string>;
  /** Further options for `fetch`. */
  readonly options?: object;
}

/** What {@linkcode exchangeJSON} must know of a protocol. */
export interface JSONProtocol<T> {
  /** What to ask for, unless the app sets that header. */
  readonly accept: string;
  /** Chooses how a call goes. */
  encode(call: UnsentCall): EncodedCall;
  /** Reads a response that is not text, within the call's timeout. For any other, it gives `undefined`. */
  readOther(response: Response): Promise<T> | undefined;
}

/**
 * As `postJSON`, for a protocol that may also put its data in a query or a form, and answer with bytes.
 *
 * @example
 * ```ts
 * import { exchangeJSON } from "@hulla/api-request";
 *
 * const fetch = (url: string) => new Response(url); // stands in for a server
 * const reply = await exchangeJSON<never>({ url: "/double", data: 4, fetch }, { method: "get" }, {
 *   accept: "application/json",
 *   encode: ({ data, stringify }) => ({ query: `n=${stringify(data)}` }),
 *   readOther: () => undefined,
 * });
 * reply.text; // "/double?n=4"
 * ```
 */
export async function exchangeJSON<T>(
  config: JSONPost,
  ctx: RequestCallContext,
  protocol: JSONProtocol<T>,
): Promise<JSONReply | T> {
  const [plan, steps] = encodedSteps(config, ctx, protocol.accept, protocol.encode);
  return await exchange<JSONReply | T>(
    plan,
    ctx,
    steps,
    (response, request, serializer) =>
      protocol.readOther(response) ?? readReply(response, request, serializer),
  );
}

/** Works out how to send a call in the form that `encode` chooses. */
export function encodedSteps(
  config: JSONPost,
  ctx: RequestCallContext,
  accept: string,
  encode: (call: UnsentCall) => EncodedCall,
): [Plan, Steps] {
  const [plan, url] = planPost(config, ctx);
  try {
    const stringify = (value: unknown): string => toJSONBody(value, plan.serializer);
    const { body, query, headers, options } = encode({ url, data: plan.data, stringify });
    const isGet = body === undefined;
    const encoded: Plan = {
      ...plan,
      method: isGet ? "GET" : "POST",
      passedOn: { ...plan.passedOn, ...options },
    };
    const ownHeaders = { ...readHeaders(plan.headers), ...readHeaders(headers) };
    // With a content type, a GET to another origin would need a preflight.
    if (isGet) ownHeaders["content-type"] = undefined;
    return [encoded, {
      url: query ? withQuery(url, query) : url,
      isOnBase: true,
      headers: ownHeaders,
      writeBody: () => body,
      accept,
    }];
  } catch (error) {
    throw explainFault(error, { method: plan.method, url, route: ctx.route });
  }
}

function withQuery(url: string, query: string): string {
  const parts = splitURL(url);
  return joinURL({ ...parts, query: joinQuery(parts.query, query) });
}
