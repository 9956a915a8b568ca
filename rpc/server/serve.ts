import type { ExtraContext } from "@hulla/api";
import type { Serializer } from "@hulla/api-request";
import { isOwnCallError } from "../call_error.ts";
import type { Answer } from "../wire.ts";
import { answerOf, serialize } from "./answer.ts";
import { parseArguments } from "./parse_arguments.ts";
import { checkHead, readBody, strictDecoder } from "./read_body.ts";
import { Refusal } from "./refusal.ts";
import type { ServedRouter } from "./served.ts";
import { pathOf, type Target, targetsByPath } from "./targets.ts";
import { withSignal } from "./with_signal.ts";

/** A call that was answered with a 500. */
export interface FailedCall {
  /** The request, whose body may have been read. */
  readonly request: Request;
  /** The router's name. */
  readonly routerName: string;
  /** The endpoint's name. */
  readonly route: string;
}

/** What {@linkcode serve} takes. */
export interface ServeConfig<Router extends ServedRouter = ServedRouter> {
  /** The path that the handler is mounted at, such as `"/rpc"`. */
  readonly prefix: string;
  /** Routers of endpoints, each with the adapter `served`. */
  readonly routers: readonly Router[];
  /**
   * Gives what to lay over the routers' context for one request. It runs before the body is read, and
   * may throw a `CallError`. What is appended to `responseHeaders` goes out with the answer.
   */
  readonly context?: (
    request: Request,
    responseHeaders: Headers,
  ) => NoInfer<ContextFor<Router> | Promise<ContextFor<Router>>>;
  /** Replaces JSON. The client needs the same one. */
  readonly serializer?: Serializer | undefined;
  /** The largest body, 1 MiB by default. */
  readonly maxBytes?: number | undefined;
  /** Gets each error behind a 500, of which the caller learns nothing. By default it is logged. */
  readonly onError?: ((error: unknown, call: FailedCall) => unknown) | undefined;
}

/**
 * What suits the context of each of the routers: the union of them, made an intersection.
 * @internal
 */
export type ContextFor<Router extends ServedRouter> =
  (Router extends unknown ? (extra: ExtraContext<Router["context"]>) => void : never) extends
    (extra: infer All) => void ? All
    : never;

/**
 * Makes the handler that serves routers at `POST {prefix}/{router}/{route}`. It keeps no state, and
 * never rejects.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { endpoint, serve, served } from "@hulla/api-rpc";
 * import { z } from "zod";
 *
 * const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
 * const words = a.router({
 *   name: "words",
 *   routes: [a.endpoint("length", z.string(), (word) => word.length)],
 *   adapters: { served },
 * });
 * const handler = serve({ prefix: "/rpc", routers: [words] });
 *
 * const init = { method: "POST", headers: { "content-type": "application/json" }, body: '{"0":"four"}' };
 * const answer = await handler(new Request("https://app.example/rpc/words/length", init));
 * await answer.json(); // { v: 1, value: 4 }
 * ```
 *
 * @throws {TypeError} If a route is not an endpoint, a name is unsafe in a URL, or two routers share one.
 */
export function serve<Router extends ServedRouter>(
  config: ServeConfig<Router>,
): (request: Request) => Promise<Response>;
export function serve(
  { prefix, routers, context, serializer, maxBytes = 1024 * 1024, onError = log }: ServeConfig,
): (request: Request) => Promise<Response> {
  if (!(maxBytes >= 0)) {
    throw new RangeError(`Cannot limit bodies to ${maxBytes} bytes: give 0 or more`);
  }
  const targets = targetsByPath(prefix, routers);
  const decoder = strictDecoder();

  /** Answers with what the call returned, or threw for its caller to see. It rejects with the rest. */
  async function call(
    target: Target,
    request: Request,
    headers: Headers | undefined,
  ): Promise<Response> {
    const { adapter, route, arity, isRefusal } = target;
    try {
      checkHead(request, maxBytes);
      const custom = context && await context(request, headers!);
      const args = parseArguments(await readBody(request, maxBytes, decoder), arity, serializer);
      const returned = await adapter.invoke(
        "call",
        route,
        args,
        withSignal(custom, adapter.context, request),
      );
      return respond(200, serialize(answerOf(returned), serializer), headers);
    } catch (error) {
      if (error instanceof Refusal) return refuse(error, headers);
      if (isOwnCallError(error)) {
        const { name, status, message, data } = error;
        return respond(
          status,
          serialize({ v: 1, error: { name, message, data } }, serializer),
          headers,
        );
      }
      if (!isRefusal(error)) throw error;
      const { name, message, issues } = error;
      return respond(
        400,
        serialize({ v: 1, error: { name, message, issues } }, serializer),
        headers,
      );
    }
  }

  async function report(
    error: unknown,
    { adapter, route }: Target,
    request: Request,
  ): Promise<void> {
    try {
      // A caller that has gone away is no fault of the server's.
      if (request.signal.aborted && error === request.signal.reason) return;
      await onError(error, { request, routerName: adapter.routerName, route });
    } catch {
      // There is nobody left to tell.
    }
  }

  return async (request) => {
    const target = targets.get(pathOf(request.url));
    if (!target) return refuse(new Refusal(404, "There is no such route"), undefined);
    const headers = context && new Headers();
    try {
      return await call(target, request, headers);
    } catch (error) {
      report(error, target, request);
      return refuse(new Refusal(500, "Internal server error"), headers);
    }
  };
}

/** Always in plain JSON, so that a client with the wrong serializer can read why. */
function refuse(
  { status, message, headers: added }: Refusal,
  headers: Headers = new Headers(),
): Response {
  for (const [name, value] of Object.entries(added)) headers.set(name, value);
  return respond(status, JSON.stringify({ v: 1, error: { message } } satisfies Answer), headers);
}

function respond(status: number, body: string, headers: Headers | undefined): Response {
  headers?.set("content-type", "application/json");
  return new Response(body, { status, headers: headers ?? { "content-type": "application/json" } });
}

function log(error: unknown, { routerName, route }: FailedCall): void {
  console.error(`The call to "${route}" on router "${routerName}" failed:`, error);
}
