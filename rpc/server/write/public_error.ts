import { encodeKey } from "@hulla/api/adapter";
import { isLocalCallError } from "../../errors/call_error.ts";
import { isReturnedBy } from "../../errors/returned_by.ts";
import type { WireError } from "../../wire/envelope.ts";
import type { Target } from "../common/target.ts";

/** An error that is safe to send to the client. */
export interface PublicError {
  readonly status: number;
  readonly error: WireError;
}

/**
 * Returns the public form of a `CallError` or an input validation error, and `undefined` for any
 * other error. `target` is `undefined` for an error of a whole batch.
 */
export function toPublicError(error: unknown, target: Target | undefined): PublicError | undefined {
  if (isLocalCallError(error)) {
    const { status, message, data } = error;
    const isReturned = target &&
      isReturnedBy(
        error,
        status,
        encodeKey(target.method, target.adapter.routerName, target.route),
      );
    return {
      status,
      error: { name: "CallError", message, data, ...isReturned && { returned: true as const } },
    };
  }
  if (!target?.isInvalidInput(error)) return undefined;
  const { name, message, issues } = error;
  return { status: 400, error: { name, message, issues } };
}
