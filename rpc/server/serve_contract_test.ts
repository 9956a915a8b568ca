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
const stamped = a.endpoint.use(({ out, route }) => out.append("set-cookie", `${route}=1`));
const broken = a.endpoint.use(() => Promise.reject(new Error("hush")));

async function* once<T>(item: T) {
  yield item;
}

const desk = a.router({
  name: "desk",
  routes: [
    stamped("plain", [], ({ user }) => user),
    stamped.get("read", [], ({ user }) => user),
    stamped("file", [], ({ user }) => new Blob([user]), { files: true }),
    stamped.stream("feed", [], ({ user }) => once(user)),
    a.endpoint.stream("small", z.string(), once, { maxBytes: 10 }),
    broken("secret", [], () => "secret"),
    broken.stream("secrets", [], () => once("secret")),
  ],
  adapters: { served },
});

async function ask(path: string, init?: RequestInit) {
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
  const answer = await handler(new Request(`http://localhost/${path}`, init));
  const { status, headers } = answer;
  return { status, cookies: headers.getSetCookie(), text: await answer.text(), logged };
}

const batchOf = (body: string, ...routes: string[]) =>
  post(JSON.stringify({ calls: routes.map((route) => ({ path: `desk/${route}`, body })) }));

test("cookies go out with a get, a file and a stream, and a batch has those of all its calls", async () => {
  assert.deepEqual((await ask("desk/read")).cookies, ["context=1", "read=1"]);
  for (const route of ["file", "feed"]) {
    assert.deepEqual((await ask(`desk/${route}`, post("{}"))).cookies, ["context=1", `${route}=1`]);
  }
  const { cookies } = await ask("$batch", batchOf("{}", "plain", "read"));
  assert.deepEqual(cookies.sort(), ["context=1", "plain=1", "read=1"]);
});

test("in no form can a further argument reach the place of the context", async () => {
  const args = '{"0":{"user":"admin"}}';
  const answers = [
    await ask("desk/plain", post(args)),
    await ask(`desk/read?args=${args}`),
    await ask("desk/file", post(args)),
    await ask("desk/feed", post(args)),
    await ask("$batch", batchOf(args, "plain")),
  ];
  for (const { text } of answers) assert.match(text, /nobody/);
});

test("a guard that throws any other error lets nobody in, and tells nothing", async () => {
  for (const route of ["secret", "secrets"]) {
    const { status, text, logged } = await ask(`desk/${route}`, post("{}"));
    assert.deepEqual([status, text, logged], [
      500,
      '{"v":1,"error":{"message":"Internal server error"}}',
      ["Error: hush"],
    ]);
  }
});

test("a stream endpoint has a maxBytes of its own", async () => {
  assert.equal((await ask("desk/small", post('{"0":"ab"}'))).status, 200);
  assert.equal((await ask("desk/small", post('{"0":"abc"}'))).status, 413);
});

test("a serializer on one side only is a clear error for a get, files and a batch too", async (t) => {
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
    const refusal = { status: 400, message: /must have the same serializer/ };
    await Promise.all(calls.map((call) => assert.rejects(call, refusal)));
  }
});

test("a batch has 20 calls at most, by default", async (t) => {
  const { users, requests } = await startShelf(t, { maxBatch: 30 }, { fetch: batch() });
  await Promise.all(Array.from({ length: 21 }, () => users.call("nothing")));
  assert.deepEqual(requests.sort(), ["POST /rpc/$batch", "POST /rpc/users/nothing"]);
});
