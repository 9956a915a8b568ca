import type { Args, StandardSchema } from "@hulla/api";
import type { KnownSignature } from "@hulla/api/adapter";
import type { CallError } from "../errors/call_error.ts";
import type { ExtractFailures } from "./fail.ts";
import type { EndpointOptions, GetOptions } from "./options.ts";
import type {
  SchemaInputs,
  SchemaOutputs,
  SchemaTypes,
  SchemaWithTypes,
  SingleInput,
} from "./schema_types.ts";
import type { StreamMaker } from "./stream_types.ts";
import type { AnyFailure, GuardAdditions, UseFailMessage } from "./guard.ts";

/**
 * A route that validates the arguments `A`, and gives a promise of what its function returns, `R`, less
 * the failures. `OfGuards` holds those of its guards, and `Files` is its option of that name.
 */
export interface Endpoint<
  Name extends string,
  A extends Args,
  R,
  GuardFailures = never,
  Method = "call",
  Files = false,
> extends KnownSignature<A, Promise<SuccessOf<R>>> {
  /** The name that callers pass first. */
  readonly route: Name;
  /** The router's function that serves it: `call` or `get`. */
  readonly method: Method;
  /** Drops any further arguments. It has not validated those that it gives. */
  readonly fn: (...args: A) => Args;
  /** Runs the guards, the schemas and the endpoint's function. */
  // deno-lint-ignore no-explicit-any -- the context was checked when the route was made
  readonly resolver: (args: Args, ctx: any) => Promise<SuccessOf<R>>;
  /** Whatever fails in a call, it rejects. */
  readonly async: true;
  /** Middleware runs before validation, so it sees the arguments as `unknown`. */
  readonly untrusted: true;
  /** Types only: the errors that it or its guards return, for the adapter `failed`. */
  readonly "~failures"?: CallError & (ExtractFailures<Awaited<R>> | GuardFailures);
  /** Types only: whether a result that is a `Blob` reaches a client. */
  readonly "~files"?: Files;
}

/** Makes endpoints whose functions get the context `CTX`, and whose guards may fail with `OfGuards`. */
export interface EndpointMaker<CTX, GuardFailures = never> {
  /** Makes an endpoint of one argument. */
  <N extends string, Types extends SchemaTypes, R>(
    name: N,
    schema: SchemaWithTypes<Types>,
    fn: (input: Types["output"], ctx: CTX) => R,
  ): Endpoint<N, SingleInput<Types["input"]>, R, GuardFailures>;
  /** The same, with options. */
  <N extends string, Types extends SchemaTypes, R, Files extends boolean = false>(
    name: N,
    schema: SchemaWithTypes<Types>,
    fn: (input: Types["output"], ctx: CTX) => R,
    options: EndpointOptions<Files>,
  ): Endpoint<N, SingleInput<Types["input"]>, R, GuardFailures, "call", Files>;
  /** Makes an endpoint from a schema for each argument, with options. */
  <N extends string, const S extends readonly StandardSchema[], R, Files extends boolean = false>(
    name: N,
    schemas: S,
    fn: (...args: [...SchemaOutputs<S>, ctx: CTX]) => R,
    options: EndpointOptions<Files>,
  ): Endpoint<N, SchemaInputs<S>, R, GuardFailures, "call", Files>;
  /** Makes an endpoint from a schema for each argument. */
  <N extends string, const S extends readonly StandardSchema[], R>(
    name: N,
    schemas: S,
    fn: (...args: [...SchemaOutputs<S>, ctx: CTX]) => R,
  ): Endpoint<N, SchemaInputs<S>, R, GuardFailures>;
  /** Makes endpoints that change nothing, and are called by a GET whose answer can be cached. */
  readonly get: GetMaker<WithMethod<CTX, "get", "request">, GuardFailures>;
  /** Makes endpoints that give a stream. */
  readonly stream: StreamMaker<WithMethod<CTX, "stream", "custom">, GuardFailures>;
  /**
   * Another maker, whose endpoints first run `guard`. That refuses by returning `fail(...)`, or by
   * throwing. An object that it returns is laid over the context.
   */
  use<Extra extends UseFailMessage | GuardAdditions | AnyFailure | void>(
    guard: (ctx: CTX) => Extra | Promise<Extra>,
  ): EndpointMaker<MergeContext<CTX, Extra>, GuardFailures | ExtractFailures<Extra>>;
}

/** Makes the endpoints that `router.get` serves. */
export interface GetMaker<CTX, GuardFailures = never> {
  /** Makes a `get` endpoint of one argument. */
  <N extends string, Types extends SchemaTypes, R, Files extends boolean = false>(
    name: N,
    schema: SchemaWithTypes<Types>,
    fn: (input: Types["output"], ctx: CTX) => R,
    options?: GetOptions<Files>,
  ): Endpoint<N, SingleInput<Types["input"]>, R, GuardFailures, "get", Files>;
  /** Makes a `get` endpoint from a schema for each argument. */
  <N extends string, const S extends readonly StandardSchema[], R, Files extends boolean = false>(
    name: N,
    schemas: S,
    fn: (...args: [...SchemaOutputs<S>, ctx: CTX]) => R,
    options?: GetOptions<Files>,
  ): Endpoint<N, SchemaInputs<S>, R, GuardFailures, "get", Files>;
}

/**
 * The context of a call by another method than `call`.
 * @internal
 */
export type WithMethod<CTX, Method, Type> =
  & DistributiveOmit<CTX, "method" | "type">
  & { readonly method: Method; readonly type: Type };

/** @internal */
export type MergeContext<CTX, Extra> = Extra extends AnyFailure ? never
  : Extra extends object
    ? [keyof Extra & ReservedKey] extends [never] ? DistributiveOmit<CTX, keyof Extra> & Extra
    : DistributiveOmit<CTX, Exclude<keyof Extra, ReservedKey>> & Omit<Extra, ReservedKey>
  : CTX;

/**
 * The router sets these, and no guard replaces them.
 * @internal
 */
export type ReservedKey = "route" | "method" | "routerName" | "args" | "type";

/**
 * `Omit`, which keeps a union a union.
 * @internal
 */
export type DistributiveOmit<T, Keys extends PropertyKey> = T extends unknown ? Omit<T, Keys>
  : never;

/**
 * What a call gives of a function's result: awaited, at a fraction of `Awaited`'s cost, and less the failures.
 * @internal
 */
export type SuccessOf<R> = R extends { then: unknown } | AnyFailure
  ? Exclude<Awaited<R>, AnyFailure>
  : R;
