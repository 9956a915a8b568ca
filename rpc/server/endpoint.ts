import { type AnyRoute, type Args, type StandardSchema, ValidationError } from "@hulla/api";
import type { Context, ValidationIssue } from "@hulla/api";
import { asyncValidator, isThenable, overlay } from "@hulla/api/adapter";
import type { EndpointMaker } from "./endpoint_types.ts";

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
}

type Guard = (ctx: object) => unknown;
type Handle = (...args: Args) => unknown;

const MAX_ISSUES = 20;

/**
 * Gives the maker of endpoints: routes that validate each argument, and so can be served. Pass the api's context, for its type. Endpoints read its values at each call.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { CallError, endpoint } from "@hulla/api-rpc";
 * import { z } from "zod";
 *
 * const a = api({
 *   context: { user: null as string | null },
 *   methods: (ctx) => ({ endpoint: endpoint(ctx) }),
 * });
 * const signedIn = a.endpoint.use((ctx) => {
 *   if (!ctx.user) throw new CallError(401, "Sign in first");
 *   return { user: ctx.user };
 * });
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
  const refusals = new WeakSet<object>();

  async function run(args: Args, ctx: object): Promise<unknown> {
    // Guards come first, so that a schema never works for, or answers, a caller that they refuse.
    for (const guard of guards) ctx = overlay(ctx, await guard(ctx) ?? {});
    const values: unknown[] = [];
    const issues: ValidationIssue[] = [];
    for (const [position, validate] of validators.entries()) {
      const pending = validate(args[position]);
      const verdict = isThenable(pending) ? await pending : pending;
      if (!verdict.issues) values.push(verdict.value);
      else issues.push(...plainIssues(verdict.issues, schemas.length > 1 ? [position] : []));
    }
    if (values.length < schemas.length) {
      const refusal = new ValidationError("input", issues.slice(0, MAX_ISSUES));
      refusals.add(refusal);
      throw refusal;
    }
    try {
      return await handle(...values, ctx);
    } catch (error) {
      // The function may have called this same endpoint.
      refusals.delete(error as object);
      throw error;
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
    "~endpoint": { arity: schemas.length, isRefusal },
  };
}

/** The path and the message alone: a library's issues may also hold the input, or the schema. */
function plainIssues(issues: readonly ValidationIssue[], start: number[]): ValidationIssue[] {
  return Array.from(issues).slice(0, MAX_ISSUES).map(({ message, path = [] }) => {
    const keys = Array.from(path, (step) => typeof step === "object" ? step.key : step);
    return {
      path: [...start, ...keys.map((key) => typeof key === "number" ? key : String(key))],
      message,
    };
  });
}
