import type { CallContext, MergeContext, WithMethod } from "./context_types.ts";
import type { EndpointFactory, OutputFactory } from "./factory_types.ts";
import type { ExtractFailures } from "./fail.ts";
import type { AnyFailure, GuardAdditions, UseFailMessage } from "./guard.ts";
import type { SchemaTypes, SchemaWithTypes } from "./schema_types.ts";
import type { AddedBy, AnyPassed, MergeAdditions, Next, ReturnNextMessage } from "./wrap_types.ts";

/**
 * Builds endpoints. Guards see the context `CTX`; wraps and functions also see what wraps have `Added`.
 * Guards and wraps may return `GuardFailures`, and the wraps need the first argument to be an `Input`.
 */
export interface EndpointBuilder<CTX, Added = unknown, GuardFailures = never, Input = unknown>
  extends EndpointFactory<CallContext<CTX, Added>, GuardFailures, Input> {
  /**
   * Adds a guard, which runs before validation and before every wrap. It rejects a call by returning
   * `fail(...)` or by throwing. An object that it returns is merged into the context.
   */
  use<Extra extends UseFailMessage | GuardAdditions | AnyFailure | void>(
    guard: (ctx: CTX) => Extra | Promise<Extra>,
  ): EndpointBuilder<
    MergeContext<CTX, Extra>,
    Added,
    GuardFailures | ExtractFailures<Extra>,
    Input
  >;
  /**
   * Adds a wrap, which runs around the function after validation: a transaction, a tracing span, a cache,
   * or a check on the input. It must return the result of `next()`, or `fail(...)`. Annotate `input` to
   * require that of every endpoint's first argument.
   *
   * @example
   * ```ts
   * import { fail, serverApi } from "@hulla/api-rpc";
   *
   * const member = serverApi<{ orgIds: string[] }>().endpoint.wrap(
   *   ({ orgIds }, next, { orgId }: { orgId: string }) =>
   *     orgIds.includes(orgId) ? next() : fail(403, "Not a member"),
   * );
   * ```
   */
  wrap<
    R extends AnyPassed | AnyFailure | Promise<ReturnNextMessage | AnyPassed | AnyFailure>,
    Needed = unknown,
  >(
    wrap: (
      ctx: WithMethod<
        MergeContext<CTX, Added>,
        "call" | "get" | "stream",
        "procedure" | "request" | "custom"
      >,
      next: Next,
      input: Needed,
      ...otherArgs: unknown[]
    ) => R,
  ): EndpointBuilder<
    CTX,
    MergeAdditions<Added, AddedBy<Awaited<R>>>,
    GuardFailures | ExtractFailures<Awaited<R>>,
    Input & Needed
  >;
  /**
   * Sets the output schema, as the builder's last step. The function must return the schema's input, or a
   * failure. Callers get the schema's output, so keys that it does not declare are stripped. On a stream,
   * it applies to each item.
   *
   * @example
   * ```ts
   * import { serverApi } from "@hulla/api-rpc";
   * import { z } from "zod";
   *
   * const a = serverApi();
   * const User = z.object({ name: z.string() });
   * const me = a.endpoint.output(User)("me", [], () => ({ name: "Ada", passwordHash: "x" }));
   * await a.router({ name: "users", routes: [me] }).call("me"); // { name: "Ada" }
   * ```
   */
  output<Types extends SchemaTypes>(
    schema: SchemaWithTypes<Types>,
  ): OutputFactory<CallContext<CTX, Added>, Types["input"], Types["output"], GuardFailures, Input>;
}
