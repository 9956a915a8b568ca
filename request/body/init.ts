import { isThenable } from "@hulla/api/adapter";
import type { HeadersSource, RequestCallContext } from "../config.ts";
import { isBlob, isFormData, isSearchParams, isStream } from "../kinds.ts";
import type { Plan } from "../plan.ts";
import type { RequestBody } from "./body.ts";
import { type Encoding, encodingOf } from "./encoding.ts";
import { type HeaderRecord, readHeaders } from "./headers.ts";

/** Returns a request's body in the encoding that its content type calls for. */
export type WriteBody = (encoding: Encoding) => RequestBody | Promise<RequestBody>;

/** What is needed to build a `RequestInit`, besides the plan. */
export interface InitParts {
  /**
   * False for a URL outside the origin of `baseURL`, which must not receive the default headers.
   */
  readonly isOnBase: boolean;
  readonly writeBody: WriteBody;
  /** The `accept` header, unless the user sets or removes it. */
  readonly accept?: string | undefined;
  /** Replaces the plan's headers, for a caller that has already normalized and extended them. */
  readonly headers?: HeaderRecord | undefined;
}

/**
 * Builds a plan's `RequestInit`. Returns a promise only if the default headers or the body are
 * async.
 */
export function initOf(
  plan: Plan,
  ctx: RequestCallContext,
  options: InitParts,
  signal: AbortSignal | undefined,
): RequestInit | Promise<RequestInit> {
  const routeHeaders = options.headers ?? readHeaders(plan.headers);
  const source = options.isOnBase ? ctx.requestInit?.headers : undefined;
  const defaults = typeof source === "function" ? source(ctx as never) : source;
  if (!isThenable(defaults)) return finishInit(plan, options, defaults, routeHeaders, signal);

  const writeBody = plan.data === undefined
    ? options.writeBody
    : serializeEagerly(options.writeBody, encodingOf(routeHeaders["content-type"]));
  return Promise.resolve(defaults).then((awaited) =>
    finishInit(plan, { ...options, writeBody }, awaited as HeadersSource, routeHeaders, signal)
  );
}

/** The second half of {@linkcode initOf}, which runs once the default headers are available. */
function finishInit(
  plan: Plan,
  { writeBody, accept }: InitParts,
  defaults: HeadersSource | undefined,
  routeHeaders: HeaderRecord,
  signal: AbortSignal | undefined,
): RequestInit | Promise<RequestInit> {
  const merged: HeaderRecord = { accept, ...readHeaders(defaults), ...routeHeaders };
  const withBody = (body: RequestBody): RequestInit => {
    merged["content-type"] = getContentType(body, plan, routeHeaders, merged);
    const init: Record<string, unknown> = {
      method: plan.method,
      ...plan.passedOn,
      headers: omitUndefined(merged),
      body,
      signal,
    };
    if (isStream(body)) init.duplex = "half";
    return init;
  };
  const body = writeBody(encodingOf(merged["content-type"]));
  return isThenable(body) ? Promise.resolve(body).then(withBody) : withBody(body);
}

/**
 * Serializes `data` synchronously, because the caller may mutate it while the default headers are
 * awaited. It is serialized again only if those headers call for a different encoding, or if this
 * attempt throws.
 */
function serializeEagerly(getBody: WriteBody, expected: Encoding): WriteBody {
  try {
    const body = getBody(expected);
    return (encoding) => encoding === expected ? body : getBody(encoding);
  } catch {
    return getBody;
  }
}

function getContentType(
  body: RequestBody,
  plan: Plan,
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
