import { isThenable } from "@hulla/api/adapter";
import type { HeadersSource, RequestCallContext } from "../config.ts";
import { isBlob, isFormData, isSearchParams, isStream } from "../kinds.ts";
import type { Plan } from "../plan.ts";
import type { RequestBody } from "./body.ts";
import { type Encoding, encodingOf } from "./encoding.ts";
import { type HeaderRecord, readHeaders } from "./headers.ts";

/** Gives a request's body, once its content type is known. */
export type WriteBody = (encoding: Encoding) => RequestBody | Promise<RequestBody>;

/** What goes into a `RequestInit` beside the plan. */
export interface InitParts {
  /** Whether the default headers are sent. */
  readonly isOnBase: boolean;
  readonly writeBody: WriteBody;
  /** What to ask for, unless the app sets or removes that header. */
  readonly accept?: string | undefined;
  /** Replaces the plan's headers, for a caller that has already normalized and extended them. */
  readonly headers?: HeaderRecord | undefined;
}

/** The `RequestInit` of a plan. It is a promise only if the default headers or the body are. */
export function initOf(
  plan: Plan,
  ctx: RequestCallContext,
  parts: InitParts,
  signal: AbortSignal | undefined,
): RequestInit | Promise<RequestInit> {
  const own = parts.headers ?? readHeaders(plan.headers);
  const source = parts.isOnBase ? ctx.requestInit?.headers : undefined;
  const defaults = typeof source === "function" ? source(ctx as never) : source;
  if (!isThenable(defaults)) return withHeaders(plan, parts, defaults, own, signal);

  const writeBody = plan.data === undefined
    ? parts.writeBody
    : writtenNow(parts.writeBody, encodingOf(own["content-type"]));
  return Promise.resolve(defaults).then((awaited) =>
    withHeaders(plan, { ...parts, writeBody }, awaited as HeadersSource, own, signal)
  );
}

/** The rest of {@linkcode initOf}, once the default headers are there. */
function withHeaders(
  plan: Plan,
  { writeBody, accept }: InitParts,
  defaults: HeadersSource | undefined,
  own: HeaderRecord,
  signal: AbortSignal | undefined,
): RequestInit | Promise<RequestInit> {
  const merged: HeaderRecord = { accept, ...readHeaders(defaults), ...own };
  const withBody = (body: RequestBody): RequestInit => {
    merged["content-type"] = contentTypeFor(body, plan, own, merged);
    const init: Record<string, unknown> = {
      method: plan.method,
      ...plan.passedOn,
      headers: withoutRemoved(merged),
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
 * Writes `data` at once, since the caller may change it while the default headers are awaited. It is
 * written again only if those turn out to ask for another encoding.
 */
function writtenNow(write: WriteBody, expected: Encoding): WriteBody {
  try {
    const body = write(expected);
    return (encoding) => encoding === expected ? body : write(encoding);
  } catch {
    return write;
  }
}

function contentTypeFor(
  body: RequestBody,
  plan: Plan,
  own: HeaderRecord,
  merged: HeaderRecord,
): string | undefined {
  // Only `fetch` can write this one, since it holds the boundary.
  if (isFormData(body)) return undefined;
  // A body that knows its own type is not described by a default.
  if (isSearchParams(body)) return own["content-type"] ?? FORM_TYPE;
  if (isBlob(body) && body.type) return own["content-type"];
  const isData = typeof body === "string" && plan.body === undefined;
  return merged["content-type"] ?? (isData ? "application/json" : undefined);
}

/** What `fetch` says of its own `URLSearchParams`. It takes a polyfill's for text. */
export const FORM_TYPE = "application/x-www-form-urlencoded;charset=UTF-8";

function withoutRemoved(headers: HeaderRecord): HeaderRecord {
  const kept: HeaderRecord = {};
  for (const name in headers) {
    if (headers[name] !== undefined) kept[name] = headers[name];
  }
  return kept;
}
