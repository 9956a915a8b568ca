import type { Args } from "@hulla/api";
import type { AnyTable, ItemStream } from "@hulla/api/adapter";
import type { JSONPost } from "@hulla/api-request";
import type { Err, Ok } from "@hulla/control";
import type { CallError } from "../errors/call_error.ts";
import type { AsJSON, PlainJSON } from "./as_json.ts";

/**
 * The client's route table for the server's table `T`. `IsExact` is `true` if there is a
 * serializer, so that results keep their types.
 */
export type RemoteTable<T extends AnyTable, IsExact> = {
  [M in "call" | (("get" | "stream") & keyof T)]: M extends "stream"
    ? { [N in keyof T["stream"]]: RemoteStreamSignature<N, T["stream"][N], IsExact> }
    : M extends "get" ? { [N in keyof T["get"]]: RemoteSignature<N, T["get"][N], IsExact, "get"> }
    : { [N in keyof T["call"]]: RemoteSignature<N, T["call"][N], IsExact> };
};

/** The {@linkcode RemoteSignature} of a stream endpoint. */
export interface RemoteStreamSignature<Name, OnServer extends AnyTable, IsExact> {
  /** The input types of the endpoint's schemas. */
  readonly args: OnServer["args"];
  /** The stream of items, as the client receives them. */
  readonly result: IsExact extends true ? OnServer["result"]
    : RemoteStreamResult<OnServer["result"]>;
  /** The route object. */
  readonly call: RemoteRoute<Name & string, this["args"], this["result"], "stream"> & {
    readonly "~stream"?: unknown;
  };
  /** The typed failures of the endpoint and its guards, as the client receives them. */
  readonly failures: RemoteFailures<NonNullable<OnServer["call"]["~failures"]>, IsExact>;
}

/** @internal */
export type RemoteStreamResult<Pending> = Pending extends Promise<ItemStream<PlainJSON | void>>
  ? Pending
  : Pending extends Promise<ItemStream<infer Item>> ? Promise<ItemStream<Deserialized<Item>>>
  : never;

/**
 * The signature of a remote endpoint. It is an interface so that the compiler computes each member
 * lazily, when a call uses it.
 */
export interface RemoteSignature<Name, OnServer extends AnyTable, IsExact, Method = "call"> {
  /** The input types of the endpoint's schemas. */
  readonly args: OnServer["args"];
  /** The endpoint's result, as the client receives it. */
  readonly result: IsExact extends true ? OnServer["result"]
    : RemoteResult<OnServer["result"], OnServer>;
  /** The route object. */
  readonly call: RemoteRoute<Name & string, this["args"], this["result"], Method>;
  /** The typed failures of the endpoint and its guards, as the client receives them. */
  readonly failures: RemoteFailures<NonNullable<OnServer["call"]["~failures"]>, IsExact>;
}

/** @internal */
export type RemoteFailures<Failure, IsExact> = IsExact extends true ? Failure
  : Failure extends { status: infer Status; data: infer Data }
    ? CallError & { readonly status: Status; readonly data: AsJSON<Data> }
  : never;

/** The client-side route that calls an endpoint. */
export interface RemoteRoute<Name extends string, A extends Args, Result, Method = "call"> {
  /** The endpoint's name. */
  readonly route: Name;
  /** The router method that calls it. */
  readonly method: Method;
  /** Builds the request, which an `fn` interceptor may change. */
  readonly fn: (...args: A) => JSONPost;
  /** Sends the request. */
  readonly resolver: (req: JSONPost, ctx: never) => Result;
  /** Every error in a call is a rejection, never a synchronous throw. */
  readonly async: true;
}

/**
 * Most results are already plain JSON, and checking that is much cheaper than mapping the type.
 * @internal
 */
export type RemoteResult<Pending, OnServer extends AnyTable> = Pending extends
  Promise<PlainJSON | void> ? Pending
  : Pending extends Promise<infer T>
    ? Promise<true extends OnServer["call"]["~files"] ? DeserializedOrFile<T> : Deserialized<T>>
  : never;

/** @internal */
export type DeserializedOrFile<T> = 0 extends 1 & T ? T : T extends Blob ? File : Deserialized<T>;

/**
 * A Result keeps its methods and its tag. `any` is checked first, because it would take both
 * branches of a conditional type.
 * @internal
 */
export type Deserialized<T> = 0 extends 1 & T ? T
  : T extends { pair: unknown } ? ResultAsJSON<T>
  : AsJSON<T>;

/** @internal */
export type ResultAsJSON<T> = T extends { ok: true; tag: infer Tag extends string; value: infer V }
  ? Ok<AsJSON<V>, Tag>
  : T extends { ok: false; tag: infer Tag extends string; error: infer E } ? Err<AsJSON<E>, Tag>
  : AsJSON<T>;
