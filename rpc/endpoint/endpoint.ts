import { type AnyRoute, type Args, type StandardSchema, ValidationError } from "@hulla/api";
import type { Context } from "@hulla/api";
import { asyncValidator, isThenable, overlay } from "@hulla/api/adapter";
import { isCallError } from "./call_error.ts";
import type { EndpointMaker } from "./endpoint_types.ts";
import { asReturned, asThrown, type Called, isFailureOf, refuseSpreadFailure } from "./fail.ts";
import { admitted } from "./guard.ts";
import { type PlainIssue, plainIssues, withinLimits } from "./issues.ts";

/** What the handler needs to know of an endpoint. */
export interface EndpointFacts {
  /** How many arguments it takes. */
  readonly arity: number;
  /** Whether an error is this endpoint's refusal of its caller's input, and not one from deeper in. */
  readonly isRefusal: (error: unknown) => error is ValidationError;
}

/** An endpoint as the running code sees it. */
export interface EndpointRoute extends AnyRoute {
  readonly "~endpoint"?: EndpointFacts;
  /** For the adapter `failed`. */
  readonly "~failed"?: typeof isFailureOf;
}

type Guard = (ctx: object) => unknown;
type Handle = (...args: Args) => unknown;

/**
 * Gives the maker of endpoints: routes that validate each argument, and so can be served. Pass the
 * api's context, for its type. Endpoints read its values at each call.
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
  return makerWith([]);
}

function makerWith(guards: Guard[]): object {
  const make = (
    name: string,
    schemas: StandardSchema | StandardSchema[],
    handle: Handle,
  ): EndpointRoute =>
    endpointRoute(name, Array.isArray(schemas) ? schemas : [schemas], guards, handle);
  return Object.assign(make, { use: (guard: Guard) => makerWith([...guards, guard]) });
}

function endpointRoute(
  name: string,
  schemas: StandardSchema[],
  guards: Guard[],
  handle: Handle,
): EndpointRoute {
  if (!schemas.every((schema) => schema?.["~standard"]) || typeof handle !== "function") {
    throw new TypeError(
      `Cannot make the endpoint "${name}": give a Standard Schema for each argument ([] for none), then a function`,
    );
  }
  const validators = schemas.map(asyncValidator);
  const guardsName = `a guard of "${name}"`;
  const refusals = new WeakSet<object>();

  async function run(args: Args, call: Called): Promise<unknown> {
    let ctx = call;
    /** What this call itself refuses with. Anything else that is thrown has come from deeper in. */
    let own: unknown;
    const accepted = (returned: unknown): unknown => {
      if (isCallError(returned)) {
        own = asReturned(returned, call);
        throw own;
      }
      refuseSpreadFailure(returned);
      return returned;
    };

    try {
      // Guards come first, so that a schema never works for, or answers, a caller that they refuse.
      for (const guard of guards) {
        const pending = guard(ctx);
        ctx = overlay(
          ctx,
          admitted(accepted(isThenable(pending) ? await pending : pending), guardsName),
        );
      }
      const values: unknown[] = [];
      const issues: PlainIssue[] = [];
      for (let position = 0; position < validators.length; position++) {
        const pending = validators[position]!(args[position]);
        const verdict = isThenable(pending) ? await pending : pending;
        if (!verdict.issues) values.push(verdict.value);
        else issues.push(...plainIssues(verdict.issues, schemas.length > 1 ? [position] : []));
      }
      if (values.length === schemas.length) return accepted(await handle(...values, ctx));
      own = new ValidationError("input", withinLimits(issues));
      refusals.add(own as object);
      throw own;
    } catch (error) {
      if (error === own) throw error;
      // The function may have called this same endpoint.
      refusals.delete(error as object);
      throw asThrown(error);
    }
  }

  const isRefusal = (error: unknown): error is ValidationError => refusals.has(error as object);
  return {
    route: name,
    method: "call",
    fn: (...args: Args) => args.slice(0, schemas.length),
    resolver: run,
    async: true,
    untrusted: true,
    "~failed": isFailureOf,
    "~endpoint": { arity: schemas.length, isRefusal },
  };
}
