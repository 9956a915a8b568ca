import { api } from "@hulla/api";
import type { RequestContext } from "@hulla/api-request";
import { openapi, type Rules } from "@hulla/api-request/openapi";

type Call = (path: string, input?: object) => Promise<unknown>;

/** Creates an untyped router that accepts any operation, for testing the requests that it sends. */
export function anyOperations(
  context: RequestContext,
  rules?: Rules,
): Record<"get" | "post" | "head", Call> {
  return api({ context }).router({ name: "any", routes: openapi(rules) }) as never;
}
