import { type AnyRoute, type Args, type StandardSchema, ValidationError } from "@hulla/api";
import { asyncValidator, isThenable, overlay } from "@hulla/api/adapter";
import { isCallError } from "../errors/call_error.ts";
import { isReturnedBy, type RouteIdentity } from "../errors/returned_by.ts";
import { assertNotSpreadFailure, toReturnedFailure, toThrownError } from "./fail.ts";
import { checkGuardResult } from "./guard.ts";
import { type PlainIssue, toPlainIssues, truncateIssues } from "./issues.ts";
import { type GetOptions, type ResolvedOptions, resolveOptions } from "./options.ts";
import { readPendingFiles } from "./pending_files.ts";
import { toStreamResolver } from "./stream.ts";

/** What the handler needs to know of an endpoint. */
export interface EndpointMetadata extends ResolvedOptions {
  /** The method that it was made for. */
  readonly method: Method;
  /** How many arguments it takes. */
  readonly arity: number;
  /** Whether an error is this endpoint's refusal of its caller's input, and not one from deeper in. */
  readonly isInvalidInput: (error: unknown) => error is ValidationError;
}

/** An endpoint as the running code sees it. */
export interface EndpointRoute extends AnyRoute {
  readonly "~endpoint"?: EndpointMetadata;
  /** For the adapter `failed`. */
  readonly "~failed"?: typeof isReturnedBy;
}

/** The router's method for each kind of endpoint. */
export type Method = "call" | "get" | "stream";
export type Guard = (ctx: object) => unknown;
export type Handler = (...args: Args) => unknown;

/** Makes the route object of an endpoint. */
export function createEndpointRoute(
  method: Method,
  name: string,
  schemas: StandardSchema[],
  guards: Guard[],
  handler: Handler,
  given: GetOptions,
): EndpointRoute {
  if (!schemas.every((schema) => schema?.["~standard"]) || typeof handler !== "function") {
    throw new TypeError(
      `Cannot make the endpoint "${name}": give a Standard Schema for each argument ([] for none), then a function`,
    );
  }
  const options = resolveOptions(given, { name, method, isGuarded: guards.length > 0 });
  const validators = schemas.map(asyncValidator);
  const guardsName = `a guard of "${name}"`;
  const inputErrors = new WeakSet<object>();

  async function run(args: Args, call: RouteIdentity): Promise<unknown> {
    let ctx = call;
    /** What this call itself refuses with. Anything else that is thrown has come from deeper in. */
    let own: unknown;
    const accepted = (returned: unknown): unknown => {
      if (isCallError(returned)) {
        own = toReturnedFailure(returned, call);
        throw own;
      }
      assertNotSpreadFailure(returned);
      return returned;
    };

    try {
      // Guards come first, so that a schema never works for, or answers, a caller that they refuse.
      for (const guard of guards) {
        const pending = guard(ctx);
        const returned = accepted(isThenable(pending) ? await pending : pending);
        ctx = overlay(ctx, checkGuardResult(returned, guardsName));
      }
      if (options.files) args = await readPendingFiles(args);
      const values: unknown[] = [];
      const issues: PlainIssue[] = [];
      for (let position = 0; position < validators.length; position++) {
        const pending = validators[position]!(args[position]);
        const result = isThenable(pending) ? await pending : pending;
        if (!result.issues) values.push(result.value);
        else issues.push(...toPlainIssues(result.issues, schemas.length > 1 ? [position] : []));
      }
      if (values.length === schemas.length) return accepted(await handler(...values, ctx));
      own = new ValidationError("input", truncateIssues(issues));
      inputErrors.add(own as object);
      throw own;
    } catch (error) {
      if (error === own) throw error;
      // The function may have called this same endpoint.
      inputErrors.delete(error as object);
      throw toThrownError(error);
    }
  }

  const isInvalidInput = (error: unknown): error is ValidationError =>
    inputErrors.has(error as object);
  return {
    route: name,
    method,
    fn: (...args: Args) => args.slice(0, schemas.length),
    resolver: method === "stream" ? toStreamResolver(run) : run,
    async: true,
    untrusted: true,
    "~failed": isReturnedBy,
    "~endpoint": { ...options, method, arity: schemas.length, isInvalidInput },
  };
}
