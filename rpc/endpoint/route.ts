import { type AnyRoute, type Args, type StandardSchema, ValidationError } from "@hulla/api";
import { asyncValidator, isThenable, overlay } from "@hulla/api/adapter";
import { isCallError } from "../errors/call_error.ts";
import { isReturnedBy, type RouteIdentity } from "../errors/returned_by.ts";
import { assertNotSpreadFailure, toReturnedFailure, toThrownError } from "./fail.ts";
import { checkGuardResult } from "./guard.ts";
import { type PlainIssue, toPlainIssues, truncateIssues } from "./issues.ts";
import { type GetOptions, type ResolvedOptions, resolveOptions } from "./options.ts";
import type { ParseOutput } from "./output.ts";
import { readPendingFiles } from "./pending_files.ts";
import { toStreamResolver } from "./stream.ts";
import { openWrappedStream } from "./wrapped_stream.ts";
import { runWrappedCall, type Wrap } from "./wraps.ts";

/** What the HTTP handler needs to know about an endpoint. */
export interface EndpointMetadata extends ResolvedOptions {
  /** The method that it was created for. */
  readonly method: Method;
  /** A schema for each argument. */
  readonly schemas: readonly StandardSchema[];
  readonly outputSchema: StandardSchema | undefined;
  readonly hasGuard: boolean;
  readonly hasWrap: boolean;
  /** Whether it has the option `cache`. */
  readonly hasCache: boolean;
  /** How many arguments it takes. */
  readonly arity: number;
  /** Whether an error came from this endpoint's input schemas (a 400), not from inside its function. */
  readonly isInvalidInput: (error: unknown) => error is ValidationError;
}

/** The runtime (type-erased) shape of an endpoint. */
export interface EndpointRoute extends AnyRoute {
  readonly "~endpoint"?: EndpointMetadata;
  /** For the adapter `failed`. */
  readonly "~failed"?: typeof isReturnedBy;
}

/** The router's method for each kind of endpoint. */
export type Method = "call" | "get" | "stream";
export type Guard = (ctx: object) => unknown;
export type Handler = (...args: Args) => unknown;

/** The context key of {@linkcode RejectedInput}. */
export const REJECTED_INPUT: unique symbol = /* @__PURE__ */ Symbol.for(
  "@hulla/api-rpc/rejected-input",
);

/**
 * Input that the handler has already found invalid. The endpoint with these `schemas` throws the error
 * after its guards, so that an unauthorised caller learns nothing from it.
 */
export interface RejectedInput {
  readonly [REJECTED_INPUT]?: {
    readonly schemas: readonly StandardSchema[];
    readonly error: Error;
  };
}

/** What a builder has collected for the endpoints that it creates. */
export interface BuilderSteps {
  readonly guards: readonly Guard[];
  readonly wraps: readonly Wrap[];
  readonly outputSchema?: StandardSchema;
  readonly parseOutput?: ParseOutput;
}

/** Creates the route object of an endpoint. */
export function createEndpointRoute(
  method: Method,
  name: string,
  schemas: StandardSchema[],
  { guards, wraps, outputSchema, parseOutput }: BuilderSteps,
  handler: Handler,
  given: GetOptions,
): EndpointRoute {
  if (!schemas.every((schema) => schema?.["~standard"]) || typeof handler !== "function") {
    throw new TypeError(
      `Cannot make the endpoint "${name}": give a Standard Schema for each argument ([] for none), then a function`,
    );
  }
  const protectedBy = guards.length > 0 ? "guard" : wraps.length > 0 ? "wrap" : undefined;
  const options = resolveOptions(given, { name, method, protectedBy });
  const isStream = method === "stream";
  const validators = schemas.map(asyncValidator);
  const guardsName = `a guard of "${name}"`;
  const inputErrors = new WeakSet<object>();

  async function run(args: Args, call: RouteIdentity): Promise<unknown> {
    let ctx = call;
    /** The errors that this call itself raised. Any other was thrown by user code. */
    const ownErrors: unknown[] = [];
    const throwOwn = (error: unknown): never => {
      ownErrors.push(error);
      throw error;
    };
    const throwIfFailure = (returned: unknown): unknown => {
      if (isCallError(returned)) throwOwn(toReturnedFailure(returned, call));
      assertNotSpreadFailure(returned);
      return returned;
    };

    try {
      // Guards run first, so an unauthorised caller triggers no validation and sees no issues.
      for (const guard of guards) {
        const pending = guard(ctx);
        const returned = throwIfFailure(isThenable(pending) ? await pending : pending);
        ctx = overlay(ctx, checkGuardResult(returned, guardsName));
      }
      const rejected = (call as RejectedInput)[REJECTED_INPUT];
      if (rejected?.schemas === schemas) throw rejected.error;
      if (options.files) args = await readPendingFiles(args);
      const values: unknown[] = [];
      const issues: PlainIssue[] = [];
      for (let position = 0; position < validators.length; position++) {
        const pending = validators[position]!(args[position]);
        const result = isThenable(pending) ? await pending : pending;
        if (!result.issues) values.push(result.value);
        else issues.push(...toPlainIssues(result.issues, schemas.length > 1 ? [position] : []));
      }
      if (values.length < schemas.length) {
        const invalid = new ValidationError("input", truncateIssues(issues));
        inputErrors.add(invalid);
        throwOwn(invalid);
      }
      if (wraps.length === 0 && !parseOutput) return throwIfFailure(await handler(...values, ctx));

      const callHandler = (inner: object): unknown => handler(...values, inner);
      const validated = {
        name,
        isStream,
        wraps,
        args: values,
        callHandler,
        parseOutput,
        throwIfFailure,
      };
      return isStream
        ? await openWrappedStream(validated, ctx, (error) => ownErrors.includes(error))
        : await runWrappedCall(validated, ctx);
    } catch (error) {
      if (ownErrors.includes(error)) throw error;
      // Invalid input to a recursive call of this endpoint is a bug in the function, not a 400.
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
    resolver: isStream ? toStreamResolver(run) : run,
    async: true,
    untrusted: true,
    "~failed": isReturnedBy,
    "~endpoint": {
      ...options,
      method,
      schemas,
      outputSchema,
      hasGuard: guards.length > 0,
      hasWrap: wraps.length > 0,
      hasCache: given.cache !== undefined,
      arity: schemas.length,
      isInvalidInput,
    },
  };
}
