import { isThenable } from "@hulla/api/adapter";
import type { HeadersSource, RequestCallContext } from "../config.ts";
import { isBlob, isFormData, isSearchParams, isStream } from "../type_guards.ts";
import type { RequestPlan } from "../plan.ts";
import type { RequestBody } from "./body.ts";
import { type Encoding, getEncoding } from "./encoding.ts";
import { type HeaderRecord, normalizeHeaders } from "./headers.ts";

/** Returns a request's body in the encoding that its content type calls for. */
export type GetBody = (encoding: Encoding) => RequestBody | Promise<RequestBody>;

/** What is needed to build a `RequestInit`, besides the plan. */
export interface InitOptions {
  /**
   * False for a URL outside the origin of `baseURL`, which must not receive the default headers.
   */
  readonly canSendDefaultHeaders: boolean;
  readonly getBody: GetBody;
  /** The `accept` header, unless the user sets or removes it. */
  readonly accept?: string | undefined;
  /** Replaces the plan's headers, for a caller that has already normalized and extended them. */
  readonly headers?: HeaderRecord | undefined;
}

/**
 * Builds a plan's `RequestInit`. Returns a promise only if the default headers or the body are
 * async.
 */
export function createInit(
  plan: RequestPlan,
  ctx: RequestCallContext,
  options: InitOptions,
  signal: AbortSignal | undefined,
): RequestInit | Promise<RequestInit> {
  const routeHeaders = options.headers ?? normalizeHeaders(plan.headers);
  const source = options.canSendDefaultHeaders ? ctx.requestInit?.headers : undefined;
  const defaults = typeof source === "function" ? source(ctx as never) : source;
  if (!isThenable(defaults)) return finishInit(plan, options, defaults, routeHeaders, signal);

  const getBody = plan.data === undefined
    ? options.getBody
    : serializeEagerly(options.getBody, getEncoding(routeHeaders["content-type"]));
  return Promise.resolve(defaults).then((awaited) =>
    finishInit(
      plan,
      { ...options, getBody },
      awaited as HeadersSource,
      routeHeaders,
      signal,
    )
  );
}

/** The second half of {@linkcode createInit}, which runs once the default headers are available. */
function finishInit(
  plan: RequestPlan,
  { getBody, accept }: InitOptions,
  defaults: HeadersSource | undefined,
  routeHeaders: HeaderRecord,
  signal: AbortSignal | undefined,
): RequestInit | Promise<RequestInit> {
  const merged: HeaderRecord = { accept, ...normalizeHeaders(defaults), ...routeHeaders };
  const withBody = (body: RequestBody): RequestInit => {
    merged["content-type"] = chooseContentType(body, plan, routeHeaders, merged);
    const init: Record<string, unknown> = {
      method: plan.method,
      ...plan.fetchOptions,
      headers: omitUndefined(merged),
      body,
      signal,
    };
    if (isStream(body)) init.duplex = "half";
    return init;
  };
  const body = getBody(getEncoding(merged["content-type"]));
  return isThenable(body) ? Promise.resolve(body).then(withBody) : withBody(body);
}

/**
 * Serializes `data` synchronously, because the caller may mutate it while the default headers are
 * awaited. It is serialized again only if those headers call for a different encoding, or if this
 * attempt throws.
 */
function serializeEagerly(getBody: GetBody, expected: Encoding): GetBody {
  try {
    const body = getBody(expected);
    return (encoding) => encoding === expected ? body : getBody(encoding);
  } catch {
    return getBody;
  }
}

function chooseContentType(
  body: RequestBody,
  plan: RequestPlan,
  routeHeaders: HeaderRecord,
  merged: HeaderRecord,
): string | undefined {
  // Let `fetch` set the content type, which must contain the multipart boundary.
  if (isFormData(body)) return undefined;
  // A default content type does not apply to a body that has its own.
  if (isSearchParams(body)) return routeHeaders["content-type"] ?? FORM_TYPE;
  if (isBlob(body) && body.type) return routeHeaders["content-type"];
  const isData = typeof body === "string" && plan.body === undefined;
  return merged["content-type"] ?? (isData ? "application/json" : undefined);
}

/**
 * The content type that `fetch` sets for `URLSearchParams`. It is set explicitly because `fetch`
 * treats a polyfill's instance as plain text.
 */
export const FORM_TYPE = "application/x-www-form-urlencoded;charset=UTF-8";

function omitUndefined(headers: HeaderRecord): HeaderRecord {
  const kept: HeaderRecord = {};
  for (const name in headers) {
    if (headers[name] !== undefined) kept[name] = headers[name];
  }
  return kept;
}
