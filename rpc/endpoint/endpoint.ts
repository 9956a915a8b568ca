import type { Args, Context, StandardSchema } from "@hulla/api";
import type { EndpointMaker } from "./maker_types.ts";
import type { GetOptions } from "./options.ts";
import { createOutputParser } from "./output.ts";
import {
  type BuilderSteps,
  createEndpointRoute,
  type EndpointRoute,
  type Guard,
  type Handler,
  type Method,
} from "./route.ts";
import type { Wrap } from "./wraps.ts";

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
  return createBuilder({ guards: [], wraps: [] });
}

function createBuilder(steps: BuilderSteps): object {
  return Object.assign(createFactories(steps), {
    use: (guard: Guard) => createBuilder({ ...steps, guards: [...steps.guards, guard] }),
    wrap(wrap: Wrap): object {
      // A missing wrap would otherwise be skipped, along with whatever it authorises.
      if (typeof wrap !== "function") throw new TypeError("Cannot add the wrap: give a function");
      return createBuilder({ ...steps, wraps: [...steps.wraps, wrap] });
    },
    output: (schema: StandardSchema) =>
      createFactories({ ...steps, outputSchema: schema, parseOutput: createOutputParser(schema) }),
  });
}

/** The function that creates a `call` endpoint, with those for `get` and `stream` as its members. */
function createFactories(steps: BuilderSteps): object {
  const createFactory = (method: Method) =>
  (
    name: string,
    schemas: StandardSchema | StandardSchema[],
    handler: Handler,
    options: GetOptions = {},
  ): EndpointRoute => {
    const list = Array.isArray(schemas) ? schemas : [schemas];
    return createEndpointRoute(method, name, list, steps, handler, options);
  };
  return Object.assign(createFactory("call"), {
    get: createFactory("get"),
    stream: createFactory("stream"),
  });
}
