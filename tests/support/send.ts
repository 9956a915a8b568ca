import assert from "node:assert/strict";
import { api } from "@hulla/api";
import { request, type RequestContext, type RequestTarget, resolve } from "@hulla/api-request";

type Method = "get" | "post" | "put" | "patch" | "delete" | "head" | "options";

/** Calls a router's only route, "it", which sends `target` and gives the parsed body. */
export function send(
  context: RequestContext,
  method: Method,
  target: RequestTarget,
): Promise<unknown> {
  const a = api({ context, methods: (ctx) => ({ request: request(ctx) }) });
  const route = a.request[method as "post"]("it", () => target as RequestTarget<"post">, resolve);
  return a.router({ name: "test", routes: [route] })[method as "post"]("it");
}

/** What a promise rejects with. */
export function failureOf(promise: Promise<unknown>): Promise<Error> {
  return promise.then(() => assert.fail("The call was expected to reject"), (error) => error);
}
