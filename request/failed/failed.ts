import { mapMethods } from "@hulla/api/adapter";
import type { AdapterKind, AnyTable, RouterAdapter, TableOwner, Typed } from "@hulla/api/adapter";
import {
  getStatusRange,
  type HTTPError,
  isHTTPError,
  type StatusMatched,
} from "../errors/http_error.ts";
import type { ErrorData, FailureStatus, ResponseForStatus } from "../openapi/error_types.ts";
import type { OperationRoute } from "../openapi/routes.ts";

/**
 * The failures that a route declares. Open routes have them in their signature, and other routes on
 * the route object.
 * @internal
 */
export type DeclaredFailures<S extends AnyTable> = "failures" extends keyof S ? S["failures"]
  : "~failures" extends keyof S["call"] ? NonNullable<S["call"]["~failures"]>
  : never;

/** @internal */
export type DeclaredStatus<S extends AnyTable> = "responses" extends keyof S
  ? FailureStatus<S["responses"]>
  : DeclaredFailures<S>["status"];

/** @internal */
export type FailureForStatus<S extends AnyTable, Status> = "responses" extends keyof S
  ? HTTPError<ErrorData<ResponseForStatus<S["responses"], Status>>>
  : ExtractByStatus<DeclaredFailures<S>, Status>;

/** @internal */
export type ExtractByStatus<Failure, Status> = Failure extends { status: infer Own }
  ? [Status & Own] extends [never] ? never
  : [Own] extends [Status] ? Failure
  : Failure & { readonly status: Status }
  : never;

/** The type of `router.failed[M]`. */
export interface FailedCheck<T, M extends string> {
  /** Whether an error is this route's failure with the given status. If so, its `data` is typed. */
  <
    N extends keyof U[M] & string,
    const Status extends DeclaredStatus<U[M][N]>,
    Given,
    U extends AnyTable = T & object,
  >(
    this: TableOwner<U>,
    route: N,
    // A type predicate must be assignable to its parameter. The second union member ensures that
    // when the narrowed type omits `Given`, as it does for `any`.
    error: Given | NoInfer<NarrowError<Given, FailureForStatus<U[M][N], Status>>>,
    status: Status,
  ): error is NarrowError<Given, FailureForStatus<U[M][N], Status>>;
}

/**
 * Narrows `Given` to `Failure`. A known `HTTPError` is also branded, so that the `else` branch does
 * not narrow to `never`.
 * @internal
 */
export type NarrowError<Given, Failure> = 0 extends 1 & Given ? Failure
  : [Given] extends [HTTPError] ? Given & Failure & StatusMatched
  : Given & Failure;

/** What {@linkcode failed} adds to a router. */
export type FailedAdapter<T> =
  & Typed<T, FailedKind>
  & { readonly [M in keyof T & string]: FailedCheck<T, M> };

/** @internal */
export interface FailedKind extends AdapterKind {
  readonly value: FailedAdapter<this["table"]>;
}

/**
 * An adapter that narrows an error to one route's typed failure, no matter how the call was made. A
 * failure is what an endpoint returned from `fail()`, or an error status that an OpenAPI operation
 * declares. As in an OpenAPI document, `"4XX"` and `"default"` match only the statuses that have no
 * response of their own.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { failed, openapi } from "@hulla/api-request/openapi";
 *
 * type paths = { "/orders": { post: { responses: { 422: { content: { "application/json": { field: string } } } } } } };
 *
 * const fetch = () => Response.json({ field: "item" }, { status: 422 }); // a stub server
 * const shop = api({ context: { requestInit: { fetch } } })
 *   .router({ name: "shop", routes: openapi<paths>(), adapters: { failed } });
 *
 * const error = await shop.post("/orders").catch((error: unknown) => error);
 * shop.failed.post("/orders", error, 422) && error.data.field; // "item"
 * ```
 */
export function failed<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): FailedAdapter<T>;
/**
 * The overload used when `failed` is passed in `adapters`. The router then specializes the result's
 * type to its own routes.
 */
export function failed(adapter: RouterAdapter): FailedAdapter<unknown>;
export function failed(adapter: RouterAdapter): object {
  return mapMethods(adapter, ({ call, id }, [error, expected]) => {
    const { "~failed": customCheck } = call as {
      "~failed"?(error: unknown, status: unknown, id: string): boolean;
    };
    if (customCheck) return customCheck(error, expected, id);
    if (!isHTTPError(error)) return false;
    const { request, status } = error;
    if (request?.route !== call.route || request.method !== call.method.toUpperCase()) return false;
    if (expected === status) return true;

    const declared = (call as OperationRoute)["~rule"]?.failures ?? [];
    if (declared.includes(`${status}`)) return false;
    return expected === "default"
      ? !declared.includes(getStatusRange(status))
      : expected === getStatusRange(status);
  });
}
