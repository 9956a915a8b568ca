import type { ExtraContext } from "@hulla/api";
import type { Serializer } from "@hulla/api-request";
import type { AnyFailure, NotErrorLike } from "../endpoint/guard.ts";
import { answer } from "./answer.ts";
import { type CORSOptions, withCORS } from "./cors.ts";
import { finder } from "./find.ts";
import { log, type OnError } from "./report.ts";
import type { ServedRouter } from "../endpoint/served.ts";
import { SlowCalls } from "./slow_calls.ts";
import { RequestScope, type Settings } from "./request_scope.ts";

/** What {@linkcode serve} takes. `Host` is what the host passes to the handler after the request. */
export interface ServeConfig<
  Router extends ServedRouter = ServedRouter,
  Host extends unknown[] = [],
> {
  /** The whole path that the handler is mounted at, such as `"/rpc"`. */
  readonly prefix: string;
  /** Routers of endpoints, each with the adapter `served`. */
  readonly routers: readonly Router[];
  /**
   * Gives what to lay over the routers' context for one request. It runs before the body is read, and
   * refuses as a guard does. What is appended to `responseHeaders` goes out with the answer. Further
   * parameters get the host's further arguments, such as `env` on Cloudflare Workers.
   */
  readonly context?: (
    request: Request,
    responseHeaders: Headers,
    ...host: Host
  ) => NoInfer<ContextResult<Router> | Promise<ContextResult<Router>>>;
  /** Replaces JSON. The client needs the same one. */
  readonly serializer?: Serializer | undefined;
  /** The largest body, 1 MiB by default. An endpoint may have a limit of its own. */
  readonly maxBytes?: number | undefined;
  /** The most calls in one batch. Without it the handler takes no batches. */
  readonly maxBatch?: number | undefined;
  /** Lets pages of other origins call the handler. */
  readonly cors?: CORSOptions | undefined;
  /** Whether a path may end in one slash, as it does under Next.js's option of that name. */
  readonly trailingSlash?: boolean | undefined;
  /**
   * Gets each error behind a 500, of which the caller learns nothing. By default it is logged. The
   * answer waits up to a second for it.
   */
  readonly onError?: OnError<NoInfer<Router["context"]>> | undefined;
}

/** @internal */
export type ContextResult<Router extends ServedRouter> =
  | (SharedContext<Router> & NotErrorLike)
  | AnyFailure
  | null
  | undefined
  | void;

/**
 * What suits the context of each of the routers: the union of them, made an intersection.
 * @internal
 */
export type SharedContext<Router extends ServedRouter> =
  (Router extends unknown ? (extra: ExtraContext<Router["context"]>) => void : never) extends
    (extra: infer All) => void ? All
    : never;

/**
 * Makes the handler that serves routers at `{prefix}/{router}/{route}`. It keeps no state, and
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
export function serve<Router extends ServedRouter, Host extends unknown[] = []>(
  config: ServeConfig<Router, Host>,
): (
  request: Request,
  ...host: [] extends Host ? { [I in keyof Host]: unknown } : Host
) => Promise<Response>;
export function serve(
  config: ServeConfig<ServedRouter, unknown[]>,
): (request: Request) => Promise<Response> {
  const { prefix, routers, context, serializer, maxBytes = 1024 * 1024, onError = log } = config;
  if (!(maxBytes >= 0)) {
    throw new RangeError(`Cannot limit bodies to ${maxBytes} bytes: give 0 or more`);
  }
  const { cors, maxBatch = 0 } = config;
  if (!Number.isInteger(maxBatch) || maxBatch < 0) {
    throw new RangeError(
      `Cannot limit batches to ${maxBatch} calls: give a whole number, 0 or more`,
    );
  }
  const trailingSlash = config.trailingSlash === true;
  const find = finder({ prefix, routers, trailingSlash, maxBytes, maxBatch });
  const settings: Settings = {
    context,
    serializer,
    onError,
    decoder: new TextDecoder(),
    slowCalls: SlowCalls.ifNeeded(),
  };

  const handler = (request: Request, ...host: unknown[]): Promise<Response> =>
    answer(find(request.url), new RequestScope(request, host, settings));
  return cors ? withCORS(handler, cors) : handler;
}
