import { ValidationError } from "@hulla/api";
import { CallError } from "@hulla/api-rpc";

/** What to show for a call's error, if it had one. */
export function explain(error: Error | null): string | undefined {
  if (error instanceof ValidationError) return error.issues[0]?.message;
  if (error instanceof CallError) return error.message;
  return error ? "Something went wrong; try again" : undefined;
}
