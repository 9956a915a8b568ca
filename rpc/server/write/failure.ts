import { encodeKey } from "@hulla/api/adapter";
import { isOwnCallError } from "../../errors/call_error.ts";
import { isFailureOf } from "../../errors/returned_by.ts";
import type { WireError } from "../../wire/answer.ts";
import type { Target } from "../common/target.ts";

/** An error that the caller is meant to see. */
export interface ToldFailure {
  readonly status: number;
  readonly error: WireError;
}

/**
 * What the caller is told of an error: nothing, unless it is a `CallError` or the schemas' refusal.
 * There is no `target` for what fails a whole batch.
 */
export function toldOf(error: unknown, target: Target | undefined): ToldFailure | undefined {
  if (isOwnCallError(error)) {
    const { status, message, data } = error;
    const isReturned = target &&
      isFailureOf(error, status, encodeKey(target.method, target.adapter.routerName, target.route));
    return {
      status,
      error: { name: "CallError", message, data, ...isReturned && { returned: true as const } },
    };
  }
  if (!target?.isRefusal(error)) return undefined;
  const { name, message, issues } = error;
  return { status: 400, error: { name, message, issues } };
}
