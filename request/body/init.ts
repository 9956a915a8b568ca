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
  readonly signal: AbortSignal | undefined;
  /** What to ask for, unless the app sets or removes that header. */
  readonly accept?: string | undefined;
}

/** The `RequestInit` of a plan. It is a promise only if the default headers or the body are. */
export function initOf(
  plan: Plan,
  ctx: RequestCallContext,
  { isOnBase, writeBody, signal, accept }: InitParts,
): RequestInit | Promise<RequestInit> {
  // deno-lint-ignore no-unused-vars -- these are ours, and not for `fetch`
  const {
    url,
    params,
    data,
    timeout,
    fetch,
    serializer,
    querySerializer,
    sourceRequest,
    ...options
  } = plan;
  const own = readHeaders(plan.headers);

  const build = (
    defaults: HeadersSource | undefined,
    write: WriteBody,
  ): ReturnType<typeof initOf> => {
    const headers: HeaderRecord = { accept, ...readHeaders(defaults), ...own };
    const finish = (body: RequestBody): RequestInit => {
      headers["content-type"] = contentTypeFor(body, plan, own, headers);
      const init = Object.assign(options, { headers: withoutRemoved(headers), body, signal });
      return (isStream(body) ? { ...init, duplex: "half" } : init) as RequestInit;
    };
    const body = write(encodingOf(headers["content-type"]));
    return isThenable(body) ? Promise.resolve(body).then(finish) : finish(body);
  };

  const source = isOnBase ? ctx.requestInit?.headers : undefined;
  const defaults = typeof source === "function" ? source(ctx as never) : source;
  if (!isThenable(defaults)) return build(defaults, writeBody);
  const write = data === undefined
    ? writeBody
    : writtenNow(writeBody, encodingOf(own["content-type"]));
  return Promise.resolve(defaults).then((awaited) => build(awaited as HeadersSource, write));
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
const FORM_TYPE = "application/x-www-form-urlencoded;charset=UTF-8";

function withoutRemoved(headers: HeaderRecord): HeaderRecord {
  return Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));
}
