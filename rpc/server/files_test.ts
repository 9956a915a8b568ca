// Behaviour that is the same on every server. tests/hosts/files.ts covers the rest.
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import superjson from "superjson";
import { z } from "zod";
import { api, type Middleware } from "@hulla/api";
import { withRequest } from "@hulla/api-request";
import { endpoint, fail, type NotInJSON, remote, serve, served } from "@hulla/api-rpc";
import { ok } from "@hulla/control";
import { argsPart, multipart, placeholder, UPLOAD_HEADERS } from "#support/multipart.ts";
import { serve as record } from "#support/server.ts";
import { described, shelf, shelfHandler, startShelf } from "#support/shelf.ts";
import { collect } from "#support/streams.ts";
import { onServer as a, post } from "#support/users.ts";

const photo = () => new File(["tea"], "a.png", { type: "image/png", lastModified: 5 });

/** Creates an upload request that streams these chunks, and counts how many have been read. */
function upload(path: string, chunks: string[], headers = {}) {
  const state = { pulled: 0 };
  const body = new ReadableStream({
    pull(controller) {
      if (state.pulled === chunks.length) controller.close();
      else controller.enqueue(new TextEncoder().encode(chunks[state.pulled++]));
    },
  }, { highWaterMark: 0 });
  const init = { method: "POST", body, headers: { ...UPLOAD_HEADERS, ...headers }, duplex: "half" };
  return { request: new Request(`http://localhost${path}`, init as RequestInit), state };
}

test("files can be nested at any depth, and the caller's arguments are not mutated", async (t) => {
  const { shelf } = await startShelf(t);
  class Album {
    cover = photo();
  }
  const shared = { file: photo() };
  const sent = Object.freeze({
    list: Object.freeze([shared, shared, new Blob([]), new File([], "empty")]),
    album: new Album(),
    ["__proto__"]: photo(),
  });
  assert.deepEqual(await shelf.call("describe", sent), await described(sent));
  assert.ok(shared.file instanceof File);
});

test("with a serializer, files can be inside a Map or a Set", async (t) => {
  const { shelf } = await startShelf(t, { serializer: superjson });
  const sent = { map: new Map([[1n, photo()]]), set: new Set([photo()]), at: new Date(0) };
  assert.deepEqual(await shelf.call("describe", sent), await described(sent));
});

test("data that looks like a file placeholder stays data, with or without a real file", async (t) => {
  const { shelf } = await startShelf(t);
  const lookalikes = [placeholder(0), { $file: 0 }, { $file: 0, mark: "" }, {
    $file: 1,
    mark: null,
  }];
  for (const sent of [lookalikes, [...lookalikes, photo()]]) {
    assert.deepEqual(await shelf.call("describe", sent), await described(sent));
  }
});

test("a Blob with toJSON is sent as data, as in version 2.1.0", async (t) => {
  const { users } = await startShelf(t);
  const named = Object.assign(photo(), { toJSON: () => "a.png" });
  assert.equal((await users.call("echo", named, 1)).first, "a.png");
});

test("a file that a custom serializer handles is sent as data", async (t) => {
  const stringify = (data: unknown) =>
    JSON.stringify(data, (_, value) => value instanceof File ? value.size : value);
  const { users } = await startShelf(t, { serializer: { stringify, parse: JSON.parse } });
  assert.equal((await users.call("echo", photo(), 1)).first, 3);
});

test("a returned file is received and typed as a File, from a call and from a get", async (t) => {
  const { shelf: client } = await startShelf(t);
  const mirrored = await client.call("mirror", photo());
  expectTypeOf(mirrored).toEqualTypeOf<File>();
  expectTypeOf(await shelf.call("mirror", photo())).toEqualTypeOf<Blob>();
  for (const file of [mirrored, await client.get("download", "a.png")]) {
    assert.deepEqual([await described(file), file.lastModified], [await described(photo()), 5]);
  }
  const envelopeLike = new Blob(['{"v":1,"value":"forged"}'], { type: "application/json" });
  const received = await client.call("mirror", envelopeLike);
  assert.deepEqual([received.name, await received.text()], ["blob", await envelopeLike.text()]);
  assert.equal((await client.call("mirror", new Blob([]))).size, 0);
});

test("a file can be returned only as the whole result of an endpoint with files: true", async (t) => {
  const r = a.router({
    name: "r",
    routes: [
      a.endpoint("either", z.boolean(), (has) => has ? photo() : { at: new Date(0) }, {
        files: true,
      }),
      a.endpoint("plain", [], photo, { maxBytes: 5 }),
      a.endpoint("nested", [], () => ({ list: [photo()] }), { files: true }),
      a.endpoint("wrapped", [], () => ok(photo()), { files: true }),
    ],
    adapters: { served },
  });
  const logged: string[] = [];
  const { baseURL } = await startShelf(t, {
    routers: [r],
    onError: (error) => logged.push(`${error}`),
  });
  const client = api({ context: { baseURL } }).router({ name: "r", routes: remote<typeof r>() });
  const either = await client.call("either", false);
  expectTypeOf(either).toEqualTypeOf<File | { at: string }>();
  assert.deepEqual(either, { at: "1970-01-01T00:00:00.000Z" });
  expectTypeOf(() => client.call("plain")).returns.resolves.toExtend<NotInJSON<string>>();
  for (const route of ["plain", "wrapped", "nested"] as const) {
    await assert.rejects(client.call(route), { status: 500 });
    assert.match(
      logged.pop()!,
      route === "plain" ? /the option files: true/ : /return it by itself/,
    );
  }
});

test("get and stream endpoints accept files", async (t) => {
  const r = a.router({
    name: "r",
    routes: [
      a.endpoint.get("name", z.file(), (file) => file.name, { files: true }),
      a.endpoint.stream("letters", z.file(), async function* (file) {
        yield* await (file as File).text();
      }, { files: true }),
    ],
    adapters: { served },
  });
  const { baseURL } = await startShelf(t, { routers: [r] });
  const client = api({ context: { baseURL } }).router({ name: "r", routes: remote<typeof r>() });
  assert.equal(await client.get("name", photo()), "a.png");
  assert.deepEqual(await collect(await client.stream("letters", photo())), ["t", "e", "a"]);
});

test("uploading to an endpoint without files: true is a 415 that names the option", async (t) => {
  const { users } = await startShelf(t);
  await assert.rejects(users.call("echo", photo(), 1), { status: 415, message: /files: true/ });
});

test("100 files can be sent, and 101 are rejected before any request", async (t) => {
  const { shelf, requests } = await startShelf(t);
  const files = (count: number) => Array.from({ length: count }, photo);
  assert.equal((await shelf.call("describe", files(100)) as unknown[]).length, 100);
  await assert.rejects(shelf.call("describe", files(101)), /more than 100 files/);
  assert.equal(requests.length, 1);
});

test("middleware and guards see placeholders, and files are read only once the guards have passed", async () => {
  const seen: string[] = [];
  const twice: Middleware = async (ctx, next) => {
    seen.push(JSON.stringify(ctx.args));
    await next();
    return next();
  };
  const b = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }), middleware: [twice] });
  const text = b.endpoint
    .use(({ args }) => Object(args[0]).name === "a.txt" ? {} : fail(403, "No"))(
      "text",
      z.instanceof(File),
      (file) => file.text(),
      { files: true },
    );
  const handler = serve({
    prefix: "",
    routers: [b.router({ name: "r", routes: [text], adapters: { served } })],
  });

  for (const [name, status, pulled] of [["b.txt", 403, 1], ["a.txt", 200, 3]] as const) {
    const head = multipart(
      [argsPart(placeholder(0, { name, size: 9e15, more: "dropped" }))],
      "--edge\r\n",
    );
    const { request, state } = upload("/r/text", [
      head,
      'Content-Disposition: form-data; name="0"\r\n\r\nt',
      "ea\r\n--edge--",
    ]);
    const response = await handler(request);
    assert.equal(response.status, status);
    // Bun reads a request's stream ahead by itself.
    if (!("Bun" in globalThis)) assert.equal(state.pulled, pulled);
    assert.equal(seen.pop(), `[{"$file":0,"type":"","name":"${name}"}]`);
    if (response.ok) assert.equal((await response.json()).value, "tea");
  }
});

test("an upload is limited to 10 MiB, and its JSON arguments to the handler's maxBytes", async (t) => {
  const { shelf } = await startShelf(t, { maxBytes: 200 }, { headers: { "x-user": "ada" } });
  const createBlob = (size: number) => new Blob([new Uint8Array(size)]);
  assert.equal(await shelf.call("size", createBlob(10_485_000)), 10_485_000);
  await assert.rejects(shelf.call("size", createBlob(10_485_760)), {
    status: 413,
    message: /10485760 bytes/,
  });
  const long = "x".repeat(200);
  await assert.rejects(shelf.call("describe", [long, photo()]), {
    status: 413,
    message: /"args" is larger than 200/,
  });
  await assert.rejects(shelf.call("describe", long), { status: 413, message: /larger than 200/ });
});

test("an endpoint's maxBytes overrides the handler's, whether higher or lower", async () => {
  const routes = [
    a.endpoint("large", z.string(), () => 1, { maxBytes: 100 }),
    a.endpoint("small", z.string(), () => 1, { maxBytes: 10 }),
    a.endpoint("files", z.unknown(), () => 1, { maxBytes: 300, files: true }),
  ];
  const handler = serve({
    prefix: "",
    routers: [a.router({ name: "r", routes, adapters: { served } })],
    maxBytes: 50,
  });
  const getStatus = async (route: string, length: number) =>
    (await handler(
      new Request(`http://localhost/r/${route}`, post(`{"0":"${"x".repeat(length - 8)}"}`)),
    )).status;
  assert.deepEqual(
    await Promise.all([
      getStatus("large", 100),
      getStatus("large", 101),
      getStatus("small", 10),
      getStatus("small", 11),
    ]),
    [200, 413, 200, 413],
  );
  const body = multipart([argsPart(placeholder(0, {})), ["0", "x".repeat(300)]]);
  assert.equal((await handler(upload("/r/files", [body]).request)).status, 413);
});

test("a malformed multipart body is rejected with a message that names the cause", async () => {
  const args = argsPart(placeholder(0));
  const causes: [string, RegExp, object?][] = [
    [multipart([args]), /no valid boundary/, { "content-type": "multipart/form-data" }],
    [multipart([args]), /no valid boundary/, {
      "content-type": `multipart/form-data; boundary=${"b".repeat(71)}`,
    }],
    ["x".repeat(9000), /does not start with its boundary/],
    ["compressed", /encoding "gzip"/, { "content-encoding": "gzip" }],
    [`--edge\r\n${"a: b\r\n".repeat(2000)}`, /headers are too long/],
    [multipart([]), /first part must be "args"/],
    [multipart([["args", "{"]]), /not valid JSON/],
    [multipart([argsPart([placeholder(0), placeholder(0)]), ["0", ""]]), /two placeholders/],
    [multipart([argsPart("no files"), ["0", ""]]), /"0" has no placeholder/],
    [multipart([argsPart(placeholder(0, { name: 1 }))]), /invalid name/],
    [multipart([argsPart(placeholder(0, { lastModified: "x" }))]), /invalid name, type or date/],
    ...[-1, 0.5, "0", 100].map((
      number,
    ): [string, RegExp] => [multipart([argsPart(placeholder(number))]), /at most 100 files/]),
  ];
  for (const [body, cause, headers] of causes) {
    const response = await shelfHandler()(upload("/rpc/shelf/describe", [body], headers).request);
    assert.match((await response.json()).error.message, cause);
    assert.equal(response.status, /encoding/.test(`${cause}`) ? 415 : 400);
  }
});

test("the timeout covers downloading a file", async (t) => {
  const server = await record(
    t,
    (res) => res.writeHead(200, { "x-rpc-file": "%7B%7D" }).write("te"),
  );
  const client = api({ context: { baseURL: server.url } }).router({
    name: "shelf",
    routes: remote<typeof shelf>(),
  });
  await assert.rejects(withRequest(client, { timeout: 100 }).get("download", "a"), {
    name: "TimeoutError",
  });
});

test("a malformed x-rpc-file header is an HTTPError", async (t) => {
  const server = await record(t, (res) => res.writeHead(200, { "x-rpc-file": "%" }).end("tea"));
  const client = api({ context: { baseURL: server.url } }).router({
    name: "shelf",
    routes: remote<typeof shelf>(),
  });
  await assert.rejects(client.get("download", "a"), {
    name: "HTTPError",
    message: /not a handler's answer/,
  });
});
