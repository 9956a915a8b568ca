import type { Args, Context, StandardSchema } from "@hulla/api";
import type { EndpointMaker } from "./endpoint_types.ts";
import type { GetOptions } from "./options.ts";
import {
  createEndpointRoute,
  type EndpointRoute,
  type Guard,
  type Handler,
  type Method,
} from "./route.ts";

/**
 * Returns an endpoint builder. An endpoint is a route that validates each argument, so it is safe to
 * serve over HTTP. The `context` argument only supplies the type: its values are read at each call.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { endpoint, fail } from "@hulla/api-rpc";
 * import { z } from "zod";
 *
 * const a = api({
 *   context: { user: null as string | null },
 *   methods: (ctx) => ({ endpoint: endpoint(ctx) }),
 * });
 * const signedIn = a.endpoint.use((ctx) => ctx.user ? { user: ctx.user } : fail(401, "Sign in first"));
 * const notes = a.router({
 *   name: "notes",
 *   routes: [signedIn("sign", z.string(), (text, ctx) => `${text}, from ${ctx.user}`)],
 * });
 * await notes.with({ user: "Ada" }).call("sign", "Hello"); // "Hello, from Ada"
 * ```
 */
export function endpoint<CTX extends object = Record<never, never>>(
  context?: CTX,
): EndpointMaker<CTX & Context<string, "call", Args>>;
export function endpoint(): object {
  return createBuilder([]);
}

function createBuilder(guards: Guard[]): object {
  const builderFor = (method: Method) =>
  (
    name: string,
    schemas: StandardSchema | StandardSchema[],
    handle: Handler,
    options: GetOptions = {},
  ): EndpointRoute => {
    const list = Array.isArray(schemas) ? schemas : [schemas];
    return createEndpointRoute(method, name, list, guards, handle, options);
  };
  return Object.assign(builderFor("call"), {
    get: builderFor("get"),
    stream: builderFor("stream"),
    use: (guard: Guard) => createBuilder([...guards, guard]),
  });
}
