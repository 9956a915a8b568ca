import type { RequestCallContext, RequestTarget, Serializer } from "../config.ts";
import { type Fail, HTTPError } from "../errors.ts";
import { send } from "./send.ts";

/**
 * A resolver that gives the parsed body, or `undefined` for an empty one. Pass it uncalled, as
 * `resolve<Order>`: the type is your word, and `output(schema, resolve)` checks it.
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
 * @throws {HTTPError} If the status is outside 2xx.
 * @throws {SyntaxError} If the body cannot be parsed.
 */
export function resolve<T = unknown>(
  req: RequestTarget | Promise<RequestTarget>,
  ctx: RequestCallContext,
): Promise<T> {
  return send(req, ctx, readData) as Promise<T>;
}

/** What {@linkcode resolveAs} gives for each kind of body. */
export interface BodyKinds {
  /** The body as text. */
  text: string;
  /** The body as a `Blob`. */
  blob: Blob;
  /** The body as bytes. */
  arrayBuffer: ArrayBuffer;
  /** The body as a form. */
  formData: FormData;
}

/**
 * Makes a resolver like {@linkcode resolve} for a body that is not JSON.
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
    send(req, ctx, (response, fail, serializer) => {
      if (!response.ok) return readData(response, fail, serializer);
      return kind === "text" ? readText(response) : response[kind]();
    }) as Promise<BodyKinds[Kind]>;
}

async function readData(
  response: Response,
  fail: Fail,
  serializer: Serializer = JSON,
): Promise<unknown> {
  const { ok, status } = response;
  // The status matters more than an error page that cannot be read.
  const text = await (ok ? readText(response) : readText(response).catch(() => ""));
  let data: unknown;
  try {
    if (text) data = serializer.parse(text);
  } catch (cause) {
    if (ok) {
      const type = response.headers.get("content-type") ?? "no content type";
      throw fail(SyntaxError, `the ${status} response (${type}) is not valid JSON`, { cause });
    }
  }
  if (ok) return data;
  // A serializer may also give `undefined` for an error body that is not in its format.
  throw fail(HTTPError, `status ${status}`, response, data === undefined && text ? text : data);
}

/**
 * Reads the body as UTF-8, less any byte-order mark. A declared charset counts only where the bytes
 * are plainly not UTF-8, because servers often declare one that they do not use.
 */
function readText(response: Response): Promise<string> {
  const charset = /charset="?(?!utf-8)([\w-]+)/i.exec(response.headers.get("content-type")!)?.[1];
  if (!charset) return response.text();
  return response.arrayBuffer().then((bytes) => {
    const text = new TextDecoder().decode(bytes);
    try {
      return /[\0\ufffd]/.test(text) ? new TextDecoder(charset).decode(bytes) : text;
    } catch {
      return text; // The runtime does not know that charset.
    }
  });
}
