import { api } from "@hulla/api";
import type { RequestContext } from "@hulla/api-request";
import { openapi, type Rules } from "@hulla/api-request/openapi";

type Call = (path: string, input?: object) => Promise<unknown>;

/** A router of any operation, untyped, for the tests of what goes on the wire. */
export function anyOperations(
  context: RequestContext,
  rules?: Rules,
): Record<"get" | "post" | "head", Call> {
  return api({ context }).router({ name: "any", routes: openapi(rules) }) as never;
}
