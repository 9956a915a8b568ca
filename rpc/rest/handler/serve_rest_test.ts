import assert from "node:assert/strict";
import { test } from "node:test";
import { z } from "zod";
import { fail, serverApi } from "@hulla/api-rpc";
import { rest, serveRest, type ServeRestConfig } from "@hulla/api-rpc/rest";
import { host } from "#support/host.ts";
import { document, routes } from "#support/rest_shop.ts";
import type { Owner } from "#support/server.ts";

const ADA = { "x-user": "ada" };
const JSON_TYPE = { "content-type": "application/json" };

async function start(t: Owner, config: Partial<ServeRestConfig> = {}) {
  const errors: unknown[] = [];
  const contexts: string[] = [];
  const origin = await host(
    t,
    serveRest({
      prefix: "/v1",
      routes,
      document,
      context: ({ headers, url }) => (contexts.push(url), { user: headers.get("x-user") }),
      onError: (error) => errors.push(error),
      ...config,
    } as ServeRestConfig),
  );
  /** Sends "METHOD /path". A body that is not text or a form goes as JSON. */
  async function send(line: string, body?: unknown, headers: Record<string, string> = {}) {
    const [method, path] = line.split(" ") as [string, string];
    const isRaw = body === undefined || typeof body === "string" || body instanceof FormData;
    const response = await fetch(`${origin}/v1${path}`, {
      method,
      body: isRaw ? body ?? null : JSON.stringify(body),
      headers: { ...!isRaw && JSON_TYPE, ...headers },
    });
    const text = await response.text();
    const isJSON = text && /json/.test(response.headers.get("content-type") ?? "");
    return {
      status: response.status,
      headers: response.headers,
      text,
      json: isJSON ? JSON.parse(text) : undefined,
    };
  }
  /** The place and the path of each issue in a 400. */
  async function issuesOf(...request: Parameters<typeof send>) {
    const { status, json } = await send(...request);
    assert.equal(status, 400, request[0]);
    return json.issues.map((issue: { in: string; path: unknown[] }) =>
      [issue.in, ...issue.path].join(" ")
    );
  }
  return { send, issuesOf, errors, contexts, origin };
}

test("a key's names fill the arguments in order, and the rest is the body or the query", async (t) => {
  const { send } = await start(t);
  assert.deepEqual((await send("GET /users/7")).json, { id: 7, name: "Ada" });
  assert.deepEqual((await send("GET /search?q=12&page=2")).json, ["12", 2]);
  assert.deepEqual((await send("GET /search?q=a+b%26")).json, ["a b&", null]);
  assert.deepEqual((await send("GET /users?limit=5&ids=1")).json, [{ limit: 5, ids: [1] }]);
  assert.deepEqual((await send("PATCH /users/7", { name: "Cy" })).json, [7, { name: "Cy" }]);
  assert.deepEqual((await send("PUT /users/7?notify=true&id=5", { id: 99, prefs: {} })).json, [
    { id: 7, notify: true, prefs: {} },
  ]);
});

test("text is coerced by the input's JSON Schema, and a JSON body is not", async (t) => {
  const { send, issuesOf } = await start(t);
  const coerced: [string, object][] = [
    ["limit=1.5", { limit: 1.5 }],
    ["text=007", { text: "007" }],
    ["either=7", { either: 7 }],
    ["either=007", { either: "007" }],
    ["either=", { either: "" }],
    ["flag=False", { flag: false }],
    ["flag=1", { flag: true }],
    ["parent=null", { parent: null }],
    ["text=null", { text: "null" }],
    ["ids=1&ids=2", { ids: [1, 2] }],
    ["ids[]=1", { ids: [1] }],
    ["range[min]=1.5", { range: { min: 1.5 } }],
    ["other=1&__proto__[x]=1&constructor=1", {}],
  ];
  for (const [query, expected] of coerced) {
    assert.deepEqual((await send(`GET /users?${query}`)).json, [{ ids: [], ...expected }], query);
  }
  for (const text of ["", "0x7", "9007199254740993", "1&limit=2", "Infinity", "%201"]) {
    assert.equal((await issuesOf(`GET /users?limit=${text}`))[0], "query limit");
  }
  assert.deepEqual(await issuesOf("PATCH /users/7", { name: 1 }), ["body name"]);
  assert.deepEqual(await issuesOf("PUT /users/x?notify=maybe", {}), [
    "path id",
    "query notify",
    "body prefs",
  ]);
  assert.deepEqual(await issuesOf("GET /search?page=x"), ["query q", "query page"]);
  assert.deepEqual(await issuesOf("GET /users?ids=1&ids=x&range[min]=x"), [
    "query ids 1",
    "query range min",
  ]);
});

test("no input is dropped silently, and a guard's status comes before the 400", async (t) => {
  const { send, issuesOf } = await start(t);
  const dropped: [string, unknown, string][] = [
    ["DELETE /users?oldr=5", undefined, "query oldr"],
    ["DELETE /users?__proto__[x]=1", undefined, "query __proto__[x]"],
    ["DELETE /users?older=1&older=2", undefined, "query older"],
    ["DELETE /users", { older: 5 }, "body"],
    ["POST /users", { name: "Cy", admin: true }, "body"],
    ["POST /users?name=Cy", { name: "Cy" }, "query name"],
  ];
  for (const [line, body, issue] of dropped) {
    assert.deepEqual(await issuesOf(line, body, ADA), [issue]);
    assert.equal((await send(line, body)).status, 401, line);
  }
  assert.deepEqual(await issuesOf("PUT /users/7", { notify: true, prefs: {} }), ["body notify"]);
  assert.deepEqual(await issuesOf("PUT /users/7", []), ["body"]);
  assert.deepEqual((await send("DELETE /users?older=5", {}, ADA)).json, [{ older: 5 }]);
});

test("a path is matched exactly, with a fixed segment first, and before the method", async (t) => {
  const { send } = await start(t);
  assert.equal((await send("GET /users/me", undefined, ADA)).json, "ada");
  assert.deepEqual((await send("GET /tags/a%2Fb")).json, ["a/b"]);
  for (
    const path of ["/users/%6De", "/%75sers", "/users//photo", "/users/", "/shop/byId", "x/users"]
  ) {
    assert.equal((await send(`GET ${path}`, undefined, ADA)).status, 404, path);
  }
  assert.equal((await send("GET /tags/%ff")).status, 400);
  for (
    const [line, allow] of [["DELETE /users/me", "GET, HEAD"], [
      "POST /users/7",
      "GET, HEAD, PATCH, PUT, DELETE",
    ], ["HEAD /feed", "GET"]]
  ) {
    const { status, headers } = await send(line!, undefined, ADA);
    assert.deepEqual([status, headers.get("allow")], [405, allow]);
  }
  assert.equal((await (await start(t, { trailingSlash: true })).send("GET /users/")).status, 200);
});

test("a success has its status, and a get is no-store unless it has cache", async (t) => {
  const { send } = await start(t);
  const statuses = [
    await send("POST /users", { name: "Cy" }, ADA),
    await send("DELETE /users/1", undefined, ADA),
    await send("POST /ping"),
  ];
  assert.deepEqual(statuses.map(({ status, text }) => [status, text]), [
    [201, '{"id":1,"name":"Cy"}'],
    [204, ""],
    [204, ""],
  ]);

  const [get, head] = [await send("GET /users/7"), await send("HEAD /users/7")];
  for (const { headers } of [get, head]) {
    assert.deepEqual([headers.get("cache-control"), headers.get("etag")], ["no-store", null]);
  }
  assert.deepEqual([head.text, head.headers.get("content-length")], ["", `${get.text.length}`]);
  const { headers } = await send("GET /tags/a");
  assert.equal(headers.get("cache-control"), "private, max-age=60");
  assert.equal(
    (await send("GET /tags/a", undefined, { "if-none-match": headers.get("etag")! })).status,
    304,
  );
});

test("an error is a problem, with data only through withData, and a 500 has no detail", async (t) => {
  const { send, errors } = await start(t);
  const missing = await send("GET /users/8");
  assert.equal(missing.headers.get("content-type"), "application/problem+json");
  assert.equal(missing.text, '{"status":404,"detail":"No such user","data":{"id":8}}');
  assert.deepEqual((await send("POST /odd/thrown")).json, { status: 402, detail: "Pay first" });
  for (const kind of ["crash", "result"]) {
    assert.deepEqual((await send(`POST /odd/${kind}`)).json, { status: 500 });
  }
  assert.match(errors.join(), /hush,TypeError: Cannot send a Result.*fail/);
});

test("a malformed request is a 4xx, and its endpoint does not run", async (t) => {
  const { send, errors } = await start(t, { maxBytes: 1000 });
  const requests: [number, ...Parameters<typeof send>][] = [
    [400, "PATCH /users/7", "{", JSON_TYPE],
    [400, "PATCH /users/7", "[".repeat(200), JSON_TYPE],
    [400, "GET /search?q=%ff"],
    [400, `GET /users?${"a&".repeat(2000)}`],
    [413, "PATCH /users/7", { name: "a".repeat(2000) }],
    [415, "PATCH /users/7", '{"name":"Cy"}'],
    [415, "POST /users/7/photo", {}, ADA],
  ];
  for (const [status, ...request] of requests) {
    const { json } = await send(...request);
    assert.deepEqual(
      [json.status, typeof json.detail],
      [status, "string"],
      request[0].slice(0, 30),
    );
  }
  assert.deepEqual(errors, []);
});

test("a request that another site can make without a preflight is a 403, unless cors admits it", async (t) => {
  const [other, cookie] = [{ origin: "https://other.example" }, { cookie: "session=1" }];
  const cors = { origins: [other.origin] };
  const cases: [number, Record<string, string>, ServeRestConfig["cors"]?][] = [
    [204, {}],
    [204, { "sec-fetch-site": "same-origin", ...other }],
    [204, { "sec-fetch-site": "none" }],
    [403, { "sec-fetch-site": "same-site" }],
    [403, other],
    [403, { origin: "null" }],
    [403, { ...other, "content-type": "application/json;a=1, text/plain" }],
    [204, { ...other, ...JSON_TYPE }],
    [204, other, cors],
    [403, { ...other, ...cookie }, cors],
    [204, { ...other, ...cookie }, { ...cors, credentials: true }],
  ];
  for (const [status, headers, cors] of cases) {
    const handler = serveRest({ prefix: "", routes, cors, context: () => ({ user: null }) });
    const response = await handler(
      new Request("http://localhost/ping", { method: "POST", headers }),
    );
    assert.equal(response.status, status, JSON.stringify(headers));
  }

  const { send, origin } = await start(t);
  assert.equal((await send("POST /ping", undefined, { origin })).status, 204);
  assert.equal((await send("GET /users/7", undefined, other)).status, 200);
  assert.equal((await send("DELETE /users/7", undefined, { ...other, ...ADA })).status, 204);
  assert.equal((await send("GET /feed?fails=0", undefined, other)).status, 403);
  const preflight = await (await start(t, { cors })).send("OPTIONS /users/7", undefined, {
    ...other,
    "access-control-request-method": "PATCH",
  });
  assert.match(preflight.headers.get("access-control-allow-methods")!, /PATCH/);
});

function formOf(...parts: [string, string | Blob][]) {
  const form = new FormData();
  for (const [name, value] of parts) form.append(name, value);
  return form;
}
const photo = (
  content = "tea",
): [string, Blob] => ["photo", new File([content], "é.png", { type: "image/png" })];

test("files arrive as multipart, by field name, and a returned file is an attachment", async (t) => {
  const { send, issuesOf } = await start(t);
  const form = formOf(photo(), ["id", "9"], ["rank", "2"], ["tags", "a"], [
    "meta",
    '{"by":{"id":1}}',
  ]);
  assert.deepEqual((await send("POST /users/7/photo", form, ADA)).json, {
    id: 7,
    rank: 2,
    tags: ["a"],
    meta: { by: { id: 1 } },
    photo: ["é.png", "image/png", "tea"],
  });
  assert.equal((await send("POST /users/7/photo", form)).status, 401);
  assert.deepEqual(await issuesOf("POST /users/7/photo", formOf(["photo", "text"]), ADA), [
    "body photo",
  ]);
  assert.deepEqual(await issuesOf("POST /users/7/photo", formOf(photo(), ["rnk", "1"]), ADA), [
    "body rnk",
  ]);
  assert.equal(
    (await send("POST /users/7/photo", formOf(photo("a".repeat(6000))), ADA)).status,
    413,
  );

  const { text, headers } = await send("GET /users/7/photo");
  assert.deepEqual([text, headers.get("content-type")], ["tea", "image/png"]);
  assert.match(headers.get("content-disposition")!, /^attachment;.*a\.png/);
});

test("a guard sees an upload's URL fields, and cannot take an unread form field for absent", async (t) => {
  type Upload = { id: number; org?: string };
  const a = serverApi();
  const Input = z.object({ id: z.int(), org: z.string().optional(), photo: z.file() });
  const uses: [number, (input: Upload) => unknown][] = [
    [403, ({ id }) => id === 7],
    [500, ({ org }) => org === "locked"],
    [500, (input) => "org" in input],
    [500, (input) => Object.keys(input).length > 9],
    [500, (input) => ({ ...input }).org],
  ];
  for (const [status, isForbidden] of uses) {
    const guarded = a.endpoint.use(({ args }) =>
      isForbidden(args[0] as Upload) ? fail(403, "No") : undefined
    );
    const router = a.router({ name: "r", routes: [guarded("x", Input, () => 1, { files: true })] });
    const table = rest(router, { "POST /:id": { to: "x", failures: { 403: "No" } } });
    const { send, errors } = await start(t, { routes: [table] });
    assert.equal((await send("POST /7", formOf(photo(), ["org", "locked"]))).status, status);
    if (status === 500) {
      assert.match(`${errors}`, /move the field to the URL, or the check to a wrap/);
    }
  }
});

test("a stream is SSE of bare items, and a late failure is an error event", async (t) => {
  const { send } = await start(t);
  const first = ':\n\ndata: {"id":1,"name":"Ada"}\n\n';
  assert.equal((await send("GET /feed?fails=false")).text, first);
  assert.equal(
    (await send("GET /feed?fails=true")).text,
    `${first}event: error\ndata: {"status":410,"detail":"Gone"}\n\n`,
  );
});

test("the document and its page are served without running context, with their text escaped", async (t) => {
  const { send, contexts } = await start(t, { reference: '/scalar.js"><script>' });
  assert.deepEqual((await send("GET /openapi.json")).json, document);
  const { text } = await send("GET /docs");
  assert.match(
    text,
    /<title>Shop &#60;b&#62;<\/title>.*data-url="\/v1\/openapi.json".*src="\/scalar.js&#34;&#62;&#60;script&#62;"/s,
  );
  assert.deepEqual(contexts, []);
  assert.equal((await (await start(t)).send("GET /docs")).status, 404);
});

test("serveRest needs the context that its routers need", () => {
  const a = serverApi();
  const open = rest(a.router({ name: "r", routes: [a.endpoint("x", [], () => 1)] }), {
    "POST /x": { to: "x" },
  });
  assert.equal(typeof serveRest({ prefix: "", routes: [open] }), "function");
  serveRest({ prefix: "", routes: [open, ...routes], context: () => ({ user: null }) });
  // @ts-expect-error: no context
  serveRest({ prefix: "", routes: [open, ...routes] });
  // @ts-expect-error: no user
  serveRest({ prefix: "", routes, context: () => ({}) });
});
