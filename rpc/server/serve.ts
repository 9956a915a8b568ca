import type { ExtraContext } from "@hulla/api";
import type { Serializer } from "@hulla/api-request";
import type { AnyFailure, NotErrorLike } from "../endpoint/guard.ts";
import { handleRequest } from "./handle_request.ts";
import { type CORSOptions, withCORS } from "./cors.ts";
import { createMatcher } from "./matcher.ts";
import type { OnError } from "./on_error.ts";
import type { ServedRouter } from "../endpoint/served.ts";
import { RPC } from "./rpc_protocol.ts";
import { createSettings } from "./settings.ts";
import { createErrorResponse } from "./write/json_response.ts";
import { RequestScope } from "./request_scope.ts";

/** The options of {@linkcode serve}. `Host` is the extra arguments that the runtime passes to the handler. */
export interface ServeConfig<
  Router extends ServedRouter = ServedRouter,
  Host extends unknown[] = [],
> {
  /** The full path that the handler is mounted at, such as `"/rpc"`. */
  readonly prefix: string;
  /** Routers of endpoints, each with the adapter `served`. */
  readonly routers: readonly Router[];
  /**
   * Returns the values to merge into the routers' context for one request. It runs before the body is
   * read, and can reject the request as a guard does. Headers appended to `responseHeaders` are sent with
   * the response. Extra parameters get the runtime's extra arguments, such as `env` on Cloudflare Workers.
   */
  readonly context?: (
    request: Request,
    responseHeaders: Headers,
    ...host: Host
  ) => NoInfer<ContextResult<Router> | Promise<ContextResult<Router>>>;
  /**
   * A replacement for JSON, such as superjson. The client needs the same one.
   * @default JSON
   */
  readonly serializer?: Serializer | undefined;
  /**
   * The maximum request body in bytes. An endpoint's own `maxBytes` overrides it.
   * @default 1_048_576 (1 MiB)
   */
  readonly maxBytes?: number | undefined;
  /**
   * The maximum number of calls in one batch. 0 turns batching off.
   * @default 0
   */
  readonly maxBatch?: number | undefined;
  /** Enables CORS, so that pages on other origins can call the handler. */
  readonly cors?: CORSOptions | undefined;
  /**
   * Accepts a trailing slash in the path, which Next.js's `trailingSlash` option adds.
   * @default false
   */
  readonly trailingSlash?: boolean | undefined;
  /**
   * Receives the error behind each 500, whose details the client never sees. If it is async, the
   * response waits up to a second for it.
   * @default Logs with `console.error`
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
 * Context values that suit every router: the intersection of their contexts.
 * @internal
 */
export type SharedContext<Router extends ServedRouter> =
  (Router extends unknown ? (extra: ExtraContext<Router["context"]>) => void : never) extends
    (extra: infer All) => void ? All
    : never;

/**
 * Requires `context` if a router of `serverApi` has a required key. A condition on `Router` would stay
 * unresolved in a generic wrapper around `serve`. So the flag is inferred apart, through a branch that is
 * never taken: intersecting that branch with the config would have the compiler check every endpoint again.
 * @internal
 */
export type ContextRequirement<Router, NeedsContext, ListKey extends string> =
  keyof NeedsContext extends unknown ? [NeedsContext] extends [true] ? {
        readonly context: (
          ...args: never
        ) => NoInfer<
          RequiredContext<Router> | AnyFailure | Promise<RequiredContext<Router> | AnyFailure>
        >;
      }
    : unknown
    : Readonly<Record<ListKey, readonly { readonly "~needsContext"?: NeedsContext }[]>>;

/**
 * The intersection of the contexts that the routers still need.
 * @internal
 */
export type RequiredContext<Router> =
  (Router extends { "~needsContext": true; context: infer CTX } ? (ctx: CTX) => void
    : never) extends (ctx: infer All) => void ? All
    : never;

/**
 * Creates a `fetch`-style handler that serves routers at `{prefix}/{router}/{route}`. It is stateless,
 * and never rejects.
 *
 * @example
 * ```ts
 * import { serve, serverApi } from "@hulla/api-rpc";
 * import { z } from "zod";
 *
 * const a = serverApi();
 * const words = a.router({
 *   name: "words",
 *   routes: [a.endpoint("length", z.string(), (word) => word.length)],
 * });
 * const handler = serve({ prefix: "/rpc", routers: [words] });
 *
 * const init = { method: "POST", headers: { "content-type": "application/json" }, body: '{"0":"four"}' };
 * const response = await handler(new Request("https://app.example/rpc/words/length", init));
 * await response.json(); // { v: 1, value: 4 }
 * ```
 *
 * @throws {TypeError} If a route is not an endpoint, a name is unsafe in a URL, or two routers
 * have the same name.
 */
export function serve<
  Router extends ServedRouter,
  Host extends unknown[] = [],
  NeedsContext = false,
>(
  config: ServeConfig<Router, Host> & ContextRequirement<Router, NeedsContext, "routers">,
): (
  request: Request,
  ...host: [] extends Host ? { [I in keyof Host]: unknown } : Host
) => Promise<Response>;
export function serve(
  config: ServeConfig<ServedRouter, unknown[]>,
): (request: Request) => Promise<Response> {
  const settings = createSettings(config);
  const { prefix, routers, cors, maxBatch = 0 } = config;
  if (!Number.isInteger(maxBatch) || maxBatch < 0) {
    throw new RangeError(
      `Cannot limit batches to ${maxBatch} calls: give a whole number, 0 or more`,
    );
  }
  const trailingSlash = config.trailingSlash === true;
  const find = createMatcher({
    prefix,
    routers,
    trailingSlash,
    maxBytes: settings.maxBytes,
    maxBatch,
  });

  const handler = (request: Request, ...host: unknown[]): Promise<Response> =>
    handleRequest(find(request.url), new RequestScope(request, host, settings), RPC);
  return cors ? withCORS(handler, cors, "GET, HEAD, POST", createErrorResponse) : handler;
}
