// Clients and servers of different versions must interoperate, so these literals never change,
// except for the text of an error message.
import assert from "node:assert/strict";
import { test } from "node:test";
import superjson from "superjson";
import { api } from "@hulla/api";
import { remote, serve } from "@hulla/api-rpc";
import { err, ok } from "@hulla/control";
import { host } from "#support/host.ts";
import { serve as record } from "#support/server.ts";
import { post, users } from "#support/users.ts";

const ISSUES = [{ path: [1], message: "Not text" }];
const EXCHANGES = [
  ["byId", ["7"], '{"0":"7"}', 200, '{"v":1,"value":{"id":"7"}}', { id: "7" }],
  ["echo", [undefined, null], '{"1":null}', 200, '{"v":1,"value":{"second":null}}', {
    second: null,
  }],
  ["nothing", [], "{}", 200, '{"v":1}', undefined],
  [
    "claim",
    ["bob"],
    '{"0":"bob"}',
    200,
    '{"v":1,"result":{"ok":true,"tag":"claimed","value":"bob"}}',
    ok("bob", "claimed"),
  ],
  [
    "claim",
    ["ada"],
    '{"0":"ada"}',
    200,
    '{"v":1,"result":{"ok":false,"tag":"taken","error":{"name":"ada"}}}',
    err({ name: "ada" }, "taken"),
  ],
  [
    "me",
    [],
    "{}",
    401,
    '{"v":1,"error":{"name":"CallError","message":"Sign in first","data":{"at":"/login"}}}',
    { name: "CallError", status: 401, message: "Sign in first", data: { at: "/login" } },
  ],
  [
    "reserve",
    ["ada"],
    '{"0":"ada"}',
    409,
    '{"v":1,"error":{"name":"CallError","message":"Taken","data":{"name":"ada"},"returned":true}}',
    { name: "CallError", status: 409, message: "Taken", data: { name: "ada" } },
  ],
  [
    "tags",
    [["a", 1]],
    '{"0":["a",1]}',
    400,
    '{"v":1,"error":{"name":"ValidationError","message":"Cannot accept the input: 1: Not text","issues":[{"path":[1],"message":"Not text"}]}}',
    { name: "ValidationError", side: "input", issues: ISSUES },
  ],
  [
    "gone",
    [],
    "{}",
    404,
    '{"v":1,"error":{"message":"There is no such route: \\"/rpc/users/gone\\""}}',
    {
      name: "HTTPError",
      status: 404,
    },
  ],
] as const;

const WITH_SUPERJSON = [
  [
    "echo",
    [1n],
    '{"json":{"0":"1"},"meta":{"values":{"0":["bigint"]},"v":1}}',
    200,
    '{"json":{"v":1,"value":{"first":"1","second":null}},"meta":{"values":{"value.first":["bigint"],"value.second":["undefined"]},"v":1}}',
    { first: 1n, second: undefined },
  ],
  [
    "gone",
    [],
    '{"json":{}}',
    404,
    '{"v":1,"error":{"message":"There is no such route: \\"/rpc/users/gone\\""}}',
    {
      name: "HTTPError",
      status: 404,
    },
  ],
] as const;

for (
  const [serializer, exchanges] of [[undefined, EXCHANGES], [superjson, WITH_SUPERJSON]] as const
) {
  const format = serializer ? "superjson" : "JSON";

  test(`the handler sends each pinned response, in ${format}`, async (t) => {
    const url = await host(t, serve({ prefix: "/rpc", routers: [users], serializer }));
    for (const [route, , sent, status, responseBody] of exchanges) {
      const response = await fetch(`${url}/rpc/users/${route}`, post(sent));
      assert.deepEqual(
        [response.status, response.headers.get("content-type"), await response.text()],
        [status, "application/json", responseBody],
      );
    }
  });

  test(`the client sends each pinned request, and reads its response, in ${format}`, async (t) => {
    const server = await record(t, (res, _, count) => {
      const [, , , status, responseBody] = exchanges[count - 1]!;
      res.writeHead(status, { "content-type": "application/json" }).end(responseBody);
    });
    const routes = serializer ? remote<typeof users>({ serializer }) : remote<typeof users>();
    const client = api({ context: { baseURL: `${server.url}/rpc` } }).router({
      name: "users",
      routes,
    });
    const call = client.call as (route: string, ...args: unknown[]) => Promise<unknown>;
    for (const [route, args, sent, status, , expected] of exchanges) {
      if (status === 200) assert.deepEqual(await call(route, ...args), expected);
      else await assert.rejects(call(route, ...args), expected);
      const { method, url, headers, body } = server.last();
      assert.deepEqual([method, url, headers["content-type"], body], [
        "POST",
        `/rpc/users/${route}`,
        "application/json",
        sent,
      ]);
    }
  });
}
