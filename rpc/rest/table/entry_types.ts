// The types that keep a table's failures in step with its endpoints. Whether a key fits its endpoint's
// arguments is checked at run time instead, since in the types that costs several times as much.
import type { AnyTable } from "@hulla/api/adapter";
import type { WithData } from "./failures.ts";

/**
 * OpenAPI's security requirements: alternatives, each with its schemes and their scopes.
 *
 * @internal
 */
export type Security = readonly Readonly<Record<string, readonly string[]>>[];

/** What any entry of a REST table may have beside `to` and `failures`. */
export interface RestEntryOptions {
  /**
   * The status of a success.
   * @default 200, or 204 for an `undefined` result
   */
  readonly status?: 200 | 201 | 202 | 204;
  /**
   * The operation's summary.
   * @default The endpoint's name
   */
  readonly summary?: string;
  /** The operation's description. */
  readonly description?: string;
  /**
   * The operation's id, which must be unique in a document.
   * @default The router's name and the endpoint's, such as `usersById`
   */
  readonly operationId?: string;
  /**
   * The operation's tags.
   * @default The router's name
   */
  readonly tags?: readonly string[];
  /** Marks the operation as deprecated. */
  readonly deprecated?: boolean;
  /** Overrides the table's `security`. */
  readonly security?: Security;
}

/**
 * A REST table over the router's table `T`. Only `To`, the endpoint's name for each key, is inferred.
 * @internal
 */
export type RestTable<To, T extends AnyTable, GuardFailures> = {
  readonly [Key in keyof To]:
    & { readonly to: To[Key] }
    & NoInfer<RestEntry<Key, To[Key], T, GuardFailures>>;
};

/** @internal */
export type RestEntry<Key, Name, T extends AnyTable, GuardFailures> = Name extends keyof T["get"]
  ? EntryFor<T["get"][Name]["call"]["~failuresBy"], GuardFailures>
  : Name extends keyof T["stream"]
    ? EntryFor<T["stream"][Name]["call"]["~failuresBy"], GuardFailures>
  : Key extends `GET ${string}` ? "GET needs an endpoint made by .get or .stream"
  : EntryFor<T["call"][Name & keyof T["call"]]["call"]["~failuresBy"], GuardFailures>;

/**
 * The names of a router's endpoints.
 * @internal
 */
export type EndpointNames<T> = { [M in keyof T]: keyof T[M] }[keyof T];

/** @internal */
export type AnyFailureInfo = { readonly status: number; readonly data: unknown };

/** @internal */
export type EntryFor<By, GuardFailures> = By extends
  { fn: infer Own extends AnyFailureInfo; guards: infer Guards extends AnyFailureInfo }
  ? EntryDescribing<Own | Undescribed<Guards, GuardFailures>, Guards>
  : never;

/**
 * The failures of guards and wraps that the table's `guardFailures` does not describe.
 * @internal
 */
export type Undescribed<Failure extends AnyFailureInfo, GuardFailures> = Failure extends unknown
  ? GuardFailures extends Record<Failure["status"], Description<Failure["data"]>> ? never : Failure
  : never;

/**
 * An entry that must describe the failures `Due`, and may describe those of its `Guards`.
 * @internal
 */
export type EntryDescribing<Due extends AnyFailureInfo, Guards extends AnyFailureInfo> =
  & RestEntryOptions
  & ([Due] extends [never] ? {
      readonly failures?: [Guards] extends [never]
        ? Record<number, "This endpoint returns no failure">
        : Partial<Descriptions<Guards>>;
    }
    : {
      readonly failures: [Guards] extends [never] ? Descriptions<Due>
        : Descriptions<Due> & Partial<Descriptions<Exclude<Guards, { status: Due["status"] }>>>;
    });

/** @internal */
export type Descriptions<Failure extends AnyFailureInfo> = {
  readonly [Status in Failure["status"]]: Description<DataOf<Failure, Status>>;
};

/** @internal */
export type DataOf<Failure extends AnyFailureInfo, Status> = Failure extends unknown
  ? Status extends Failure["status"] ? Failure["data"] : never
  : never;

/** @internal */
export type Description<Data> = [Data] extends [undefined] ? string | WithData<never>
  : WithData<Exclude<Data, undefined>>;
