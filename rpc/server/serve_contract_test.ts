// What holds for every form of call: JSON, a query, files, a stream and a batch.
import assert from "node:assert/strict";
import { test } from "node:test";
import superjson from "superjson";
import { z } from "zod";
import { api } from "@hulla/api";
import { batch, endpoint, serve, served } from "@hulla/api-rpc";
import { startShelf } from "#support/shelf.ts";
import { post } from "#support/users.ts";

const a = api({
  context: { user: "nobody", out: new Headers() },
  methods: (ctx) => ({ endpoint: endpoint(ctx) }),
});
const withCookie = a.endpoint.use(({ out, route }) => out.append("set-cookie", `${route}=1`));
const broken = a.endpoint.use(() => Promise.reject(new Error("hush")));

async function* once<T>(item: T) {
  yield item;
}

const desk = a.router({
  name: "desk",
  routes: [
    withCookie("plain", [], ({ user }) => user),
    withCookie.get("read", [], ({ user }) => user),
    withCookie("file", [], ({ user }) => new Blob([user]), { files: true }),
    withCookie.stream("feed", [], ({ user }) => once(user)),
    a.endpoint.stream("small", z.string(), once, { maxBytes: 10 }),
    broken("secret", [], () => "secret"),
    broken.stream("secrets", [], () => once("secret")),
  ],
  adapters: { served },
});

async function send(path: string, init?: RequestInit) {
  const logged: string[] = [];
  const handler = serve({
    prefix: "",
    routers: [desk],
    maxBatch: 2,
    context(_, out) {
      out.append("set-cookie", "context=1");
      return { out };
    },
    onError: (error) => logged.push(`${error}`),
  });
  const response = await handler(new Request(`http://localhost/${path}`, init));
  const { status, headers } = response;
  return { status, cookies: headers.getSetCookie(), text: await response.text(), logged };
}

const postBatch = (body: string, ...routes: string[]) =>
  post(JSON.stringify({ calls: routes.map((route) => ({ path: `desk/${route}`, body })) }));

test("cookies are sent with a get, a file and a stream, and a batch sends those of all its calls", async () => {
  assert.deepEqual((await send("desk/read")).cookies, ["context=1", "read=1"]);
  for (const route of ["file", "feed"]) {
    assert.deepEqual((await send(`desk/${route}`, post("{}"))).cookies, [
      "context=1",
      `${route}=1`,
    ]);
  }
  const { cookies } = await send("$batch", postBatch("{}", "plain", "read"));
  assert.deepEqual(cookies.sort(), ["context=1", "plain=1", "read=1"]);
});

test("an extra argument cannot replace the context, in any request format", async () => {
  const args = '{"0":{"user":"admin"}}';
  const responses = [
    await send("desk/plain", post(args)),
    await send(`desk/read?args=${args}`),
    await send("desk/file", post(args)),
    await send("desk/feed", post(args)),
    await send("$batch", postBatch(args, "plain")),
  ];
  for (const { text } of responses) assert.match(text, /nobody/);
});

test("an unexpected error in a guard rejects the request with a 500 that leaks nothing", async () => {
  for (const route of ["secret", "secrets"]) {
    const { status, text, logged } = await send(`desk/${route}`, post("{}"));
    assert.deepEqual([status, text, logged], [
      500,
      '{"v":1,"error":{"message":"Internal server error"}}',
      ["Error: hush"],
    ]);
  }
});

test("413: a stream endpoint's own maxBytes applies", async () => {
  assert.equal((await send("desk/small", post('{"0":"ab"}'))).status, 200);
  assert.equal((await send("desk/small", post('{"0":"abc"}'))).status, 413);
});

test("a serializer on only one side is a clear error for a get, an upload and a batch", async (t) => {
  for (const [onServer, onClient] of [[superjson, undefined], [undefined, superjson]]) {
    const { shelf, users } = await startShelf(t, { serializer: onServer, maxBatch: 2 }, {
      serializer: onClient,
      fetch: batch(),
    });
    const calls = [
      shelf.get("plans"),
      shelf.call("mirror", new Blob(["tea"])),
      users.call("byId", "7"),
      users.call("nothing"),
    ];
    const expected = { status: 400, message: /must have the same serializer/ };
    await Promise.all(calls.map((call) => assert.rejects(call, expected)));
  }
});

test("a batch has at most 20 calls by default", async (t) => {
  const { users, requests } = await startShelf(t, { maxBatch: 30 }, { fetch: batch() });
  await Promise.all(Array.from({ length: 21 }, () => users.call("nothing")));
  assert.deepEqual(requests.sort(), ["POST /rpc/$batch", "POST /rpc/users/nothing"]);
});
