import type { RequestCallContext, RequestTarget, Serializer } from "../config.ts";
import { HTTPError } from "../errors/http_error.ts";
import type { RequestSummary } from "../errors/request_summary.ts";
import { createRequestError } from "../errors/request_error.ts";
import { readText } from "./read_text.ts";
import type { ResponseReader } from "./execute_request.ts";
import { send } from "./send.ts";

/** The `accept` header of a request that expects JSON. */
export const ACCEPT_JSON = "application/json, */*;q=0.5";

/**
 * A resolver that sends the request and resolves to the parsed JSON body, or `undefined` if the
 * body is empty. Pass it without calling it, as `resolve<Order>`. It does not validate the
 * response; for that, use `output(schema, resolve)`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { request, resolve } from "@hulla/api-request";
 *
 * const a = api({ methods: (ctx) => ({ request: request(ctx) }) });
 * const primes = a.router({
 *   name: "primes",
 *   routes: [a.request.get("small", "data:application/json,[2,3,5]", resolve<number[]>)],
 * });
 * await primes.get("small"); // [2, 3, 5]
 * ```
 *
 * @throws {HTTPError} If the status is not 2xx.
 * @throws {SyntaxError} If the body cannot be parsed.
 */
export function resolve<T = unknown>(
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
): Promise<T> {
  return send(req, ctx, readData, ACCEPT_JSON) as Promise<T>;
}

/** A response as plain data, which a cache can store. */
export interface FullResponse<T> {
  /** The parsed body, or `undefined` if it is empty. */
  data: T;
  /** The HTTP status code, from 200 to 299. */
  status: number;
  /** The response headers by lower-case name, except `set-cookie`. */
  headers: Record<string, string | undefined>;
}

/**
 * A resolver like {@linkcode resolve} whose result also has the status and the headers.
 *
 * @example
 * ```ts
 * import { resolveFull } from "@hulla/api-request";
 *
 * const full = await resolveFull<number[]>("data:application/json,[2,3]", { method: "get" });
 * full.data; // [2, 3]
 * full.headers["content-type"]; // "application/json"
 * ```
 */
export function resolveFull<T = unknown>(
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
): Promise<FullResponse<T>> {
  return send(req, ctx, withStatusAndHeaders(readData), ACCEPT_JSON) as Promise<FullResponse<T>>;
}

/** Wraps a response reader to add the status and the headers to its result. */
export function withStatusAndHeaders<T>(read: ResponseReader<T>): ResponseReader<FullResponse<T>> {
  return async (response, request, serializer) => {
    const data = await read(response, request, serializer);
    // Omit cookies, because a cache may be persisted or sent to a browser during SSR.
    const pairs = [...response.headers].filter(([name]) => name.toLowerCase() !== "set-cookie");
    const headers = Object.fromEntries(pairs.map(([name, value]) => [name.toLowerCase(), value]));
    return { data, status: response.status, headers };
  };
}

/** The result type of {@linkcode resolveAs} for each kind of body. */
export interface BodyKinds {
  /** The body as text. */
  text: string;
  /** The body as a `Blob`. */
  blob: Blob;
  /** The body as an `ArrayBuffer`. */
  arrayBuffer: ArrayBuffer;
  /** The body as `FormData`. */
  formData: FormData;
}

/**
 * Creates a resolver like {@linkcode resolve} for a response body that is not JSON.
 *
 * @example
 * ```ts
 * import { resolveAs } from "@hulla/api-request";
 *
 * await resolveAs("text")("data:text/csv,a;b", { method: "get" }); // "a;b"
 * ```
 */
export function resolveAs<Kind extends keyof BodyKinds>(
  kind: Kind,
): (
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
) => Promise<BodyKinds[Kind]> {
  if (!["text", "blob", "arrayBuffer", "formData"].includes(kind)) {
    throw new TypeError(
      `Cannot resolve as "${kind}": use "text", "blob", "arrayBuffer" or "formData", or resolve for JSON`,
    );
  }
  return (req, ctx) =>
    send(req, ctx, (response, request, serializer) => {
      if (!response.ok) return readData(response, request, serializer);
      return kind === "text" ? readText(response) : response[kind]();
    }) as Promise<BodyKinds[Kind]>;
}

/** Parses the body of a 2xx response. Throws an `HTTPError` for any other status. */
export async function readData(
  response: Response,
  request: RequestSummary,
  serializer: Serializer = JSON,
): Promise<unknown> {
  const { ok, status } = response;
  if (!ok) {
    const data = await readErrorData(response, serializer);
    throw createRequestError(request, { state: `status ${status}` }, HTTPError, response, data);
  }
  const text = await readText(response);
  try {
    return text ? serializer.parse(text) : undefined;
  } catch (cause) {
    const type = response.headers.get("content-type") ?? "no content type";
    const state = `the ${status} response (${type}) is not valid JSON`;
    throw createRequestError(request, { state }, SyntaxError, { cause });
  }
}

/**
 * Parses an error response's body, falling back to its text. It never rejects, so that the status
 * is always reported.
 */
async function readErrorData(response: Response, serializer: Serializer): Promise<unknown> {
  let text = "";
  try {
    text = await readText(response);
    // A serializer may return `undefined` for a body that is not in its format.
    const data = text ? serializer.parse(text) : undefined;
    if (data !== undefined) return data;
  } catch {
    // The body was truncated, or is not JSON.
  }
  return text || undefined;
}
