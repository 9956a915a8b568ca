import { type CallError, isCallError } from "../errors/call_error.ts";
import { refuseSpreadFailure } from "./fail.ts";
import { isError, isResponse } from "../wire/kinds.ts";

/**
 * What a guard may return for a yes.
 * @internal
 */
export type Passing = Record<string, unknown> | (object & NoRefusal);

/**
 * Rules out an `Err`, an `Error` and a `Response`, and a promise, which might hold one. Each of the three
 * is known by two members, so that a context may still have either of them.
 * @internal
 */
export type NoRefusal =
  & ({ readonly isErr?: UseFail } | { readonly error?: UseFail })
  & ({ readonly stack?: UseFail } | { readonly message?: UseFail })
  & ({ readonly bodyUsed?: UseFail } | { readonly redirected?: UseFail })
  & { readonly then?: UseFail };

/** @internal */
export type UseFail = "To refuse a call, return fail(status, message)";

/**
 * What a guard may return for a no.
 * @internal
 */
export type Refusing = { readonly "~failure": unknown } | CallError;

/**
 * What a guard, or the handler's `context`, has given to lay over the context. Whatever reads as a no
 * throws, so that it lets nobody in.
 */
export function admitted(returned: unknown, giver: string): object | undefined {
  if (returned === undefined) return undefined;
  if (isCallError(returned)) throw returned;
  refuseSpreadFailure(returned);
  const refusal = describeNo(returned);
  if (refusal === undefined) return returned as object;
  throw new TypeError(
    `Cannot let the call in: ${giver} returned ${refusal}; to refuse, return fail(status, message), and to pass, an object or nothing`,
    { cause: returned },
  );
}

function describeNo(value: unknown): string | undefined {
  if (value === null) return "null";
  if (typeof value !== "object" && typeof value !== "function") return `a ${typeof value}`;
  // By name, for a `CallError` that was spread.
  if (isError(value) || Reflect.get(value, "name") === "CallError") return "an Error";
  if (isResponse(value)) return "a Response";
  return isErr(value) ? "an Err" : undefined;
}

/** By shape, so that it holds for any copy of @hulla/control, a plain form, and neverthrow. */
function isErr(value: { ok?: unknown; isErr?: unknown }): boolean {
  if (typeof value.isErr === "function") return !!value.isErr();
  return value.ok === false && "tag" in value && "error" in value;
}
