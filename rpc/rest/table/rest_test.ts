import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { z } from "zod";
import type { StandardSchema } from "@hulla/api";
import { fail, serverApi } from "@hulla/api-rpc";
import { rest, serveRest, withData } from "@hulla/api-rpc/rest";

const a = serverApi();

/** A table of one key, to an endpoint with these schemas. */
function tableOf(key: string, schemas: StandardSchema[], options = {}) {
  const router = a.router({
    name: "r",
    routes: [a.endpoint.get("x", schemas as [], () => 1, options)],
  });
  return rest(router, { [key]: { to: "x" } });
}

test("a key that does not fit its endpoint throws, naming both", () => {
  const object = (field: z.ZodType) => z.object({ field });
  const unfit: [string, StandardSchema[], RegExp][] = [
    ["get /a", [], /a key is GET/],
    ["GET /a/:id.json", [z.int()], /one whole :name/],
    ["GET /a//b", [], /the segment ""/],
    ["GET /:id?id", [z.int(), z.int()], /a name twice/],
    ["GET /:id", [], /"id" is neither an argument nor a field/],
    ["GET /:id", [object(z.int())], /"id" is neither/],
    ["GET /a", [z.int()], /nothing fills argument 1/],
    ["POST /a", [z.int(), z.int()], /nothing fills argument 1/],
    ["GET /:ids", [z.array(z.int())], /"ids" is in the path/],
    ["GET /a", [z.record(z.string(), z.int())], /a record cannot be the query/],
    ["GET /a", [object(object(object(z.int())))], /"field" is in the query/],
    ["GET /a", [object(z.array(object(z.int())))], /"field" is in the query/],
    ["POST /a", [object(z.date())], /its input has a Date/],
    ["POST /a", [v.string()], /no JSON Schema; pass the option jsonSchema/],
    ["POST /a", [z.file()], /last argument must be an object/],
    ["POST /a", [object(object(z.file()))], /last argument must be an object/],
    ["POST /a", [object(z.file())], /needs the option files: true/],
  ];
  for (const [key, schemas, reason] of unfit) {
    assert.throws(() => tableOf(key, schemas), ({ message }: Error) => {
      assert.ok(message.startsWith(`Cannot route "${key}" to "x" on router "r": `), message);
      assert.match(message, reason);
      return true;
    });
  }
});

test("an upload on a router with an args or fn interceptor throws", () => {
  const routes = [a.endpoint("x", z.object({ photo: z.file() }), () => 1, { files: true })];
  const router = a.router({ name: "r", routes, interceptors: { args: (args) => args } });
  assert.throws(() => rest(router, { "POST /a": { to: "x" } }), /interceptor would be lost/);
});

test("routes that conflict throw when the handler is created", () => {
  const serving = (...keys: string[]) => () =>
    serveRest({
      prefix: "",
      document: {},
      routes: keys.map((key) => tableOf(key, key.includes(":") ? [z.int()] : [])),
    });
  assert.throws(serving("GET /a", "GET /a"), /the same method and path/);
  assert.throws(serving("GET /u/:id", "POST /u/:userId"), /two sets of names/);
  assert.throws(serving("POST /openapi.json"), /the document or its page has that path/);
  serving("GET /u/:id", "POST /u/:id", "GET /docs")();
});

test("an entry must describe exactly the failures that its endpoint can return", () => {
  const signedIn = a.endpoint.use(({ route }) =>
    route ? undefined : fail(401, "Sign in", { at: "/login" })
  );
  const router = a.router({
    name: "r",
    routes: [
      a.endpoint("plain", [], () => 1),
      a.endpoint("taken", z.int(), (id) => id ? fail(409, "Taken") : fail(404, "None", { id })),
      signedIn("guarded", [], () => 1),
      signedIn.output(z.int())("both", z.int(), (id) => id ? id : fail(401, "Expired")),
    ],
  });
  const [missing, login] = [
    withData("None", z.object({ id: z.int() })),
    withData("Sign in", z.object({ at: z.string() })),
  ];
  const guardFailures = { 401: login };
  rest(router, {
    "POST /plain": { to: "plain" },
    "POST /taken": { to: "taken", failures: { 409: "Taken", 404: missing } },
    "POST /guarded": { to: "guarded" },
    "PUT /guarded": { to: "guarded", failures: { 401: login } },
    "POST /both": { to: "both", failures: { 401: "Expired" } },
  }, { guardFailures });
  rest(router, { "POST /a": { to: "guarded", failures: { 401: login } } });

  // @ts-expect-error: no 409
  rest(router, { "POST /a": { to: "taken", failures: { 404: missing } } });
  rest(router, {
    // @ts-expect-error: a status that it cannot return
    "POST /a": { to: "taken", failures: { 409: "Taken", 404: missing, 410: "Gone" } },
  });
  // @ts-expect-error: it returns none
  rest(router, { "POST /a": { to: "plain", failures: { 410: "Gone" } } });
  // @ts-expect-error: its data needs withData
  rest(router, { "POST /a": { to: "taken", failures: { 409: "Taken", 404: "None" } } });
  // @ts-expect-error: the schema does not accept its data
  rest(router, { "POST /a": { to: "taken", failures: { 409: "Taken", 404: login } } });
  // @ts-expect-error: the guard's 401 is described nowhere
  rest(router, { "POST /a": { to: "guarded" } });
  // @ts-expect-error: the guard's data needs withData
  rest(router, { "POST /a": { to: "guarded" } }, { guardFailures: { 401: "Sign in" } });
  // @ts-expect-error: the function's own 401, though a guard has one too
  rest(router, { "POST /a": { to: "both" } }, { guardFailures });
  assert.throws(
    // @ts-expect-error: GET needs a get
    () => rest(router, { "GET /a": { to: "plain" } }),
    /needs an endpoint made by \.get/,
  );
  // @ts-expect-error: no such endpoint
  assert.throws(() => rest(router, { "POST /a": { to: "plian" } }), /no such endpoint/);
});
