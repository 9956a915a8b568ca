import { type AnyRoute, type Args, type StandardSchema, ValidationError } from "@hulla/api";
import { asyncValidator, isThenable, overlay } from "@hulla/api/adapter";
import { isCallError } from "../errors/call_error.ts";
import { type Called, isFailureOf } from "../errors/returned_by.ts";
import { asReturned, asThrown, refuseSpreadFailure } from "./fail.ts";
import { admitted } from "./guard.ts";
import { type PlainIssue, plainIssues, withinLimits } from "./issues.ts";
import { type GetOptions, settled, type SettledOptions } from "./options.ts";
import { withFilesRead } from "./pending_files.ts";
import { streaming } from "./stream.ts";

/** What the handler needs to know of an endpoint. */
export interface EndpointFacts extends SettledOptions {
  /** The method that it was made for. */
  readonly method: Method;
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

/** The router's method for each kind of endpoint. */
export type Method = "call" | "get" | "stream";
export type Guard = (ctx: object) => unknown;
export type Handle = (...args: Args) => unknown;

/** Makes the route object of an endpoint. */
export function endpointRoute(
  method: Method,
  name: string,
  schemas: StandardSchema[],
  guards: Guard[],
  handle: Handle,
  given: GetOptions,
): EndpointRoute {
  if (!schemas.every((schema) => schema?.["~standard"]) || typeof handle !== "function") {
    throw new TypeError(
      `Cannot make the endpoint "${name}": give a Standard Schema for each argument ([] for none), then a function`,
    );
  }
  const options = settled(given, { name, method, isGuarded: guards.length > 0 });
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
        const returned = accepted(isThenable(pending) ? await pending : pending);
        ctx = overlay(ctx, admitted(returned, guardsName));
      }
      if (options.files) args = await withFilesRead(args);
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
    method,
    fn: (...args: Args) => args.slice(0, schemas.length),
    resolver: method === "stream" ? streaming(run) : run,
    async: true,
    untrusted: true,
    "~failed": isFailureOf,
    "~endpoint": { ...options, method, arity: schemas.length, isRefusal },
  };
}
