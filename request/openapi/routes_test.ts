import { Buffer } from "node:buffer";
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { type HTTPError, retry, TimeoutError } from "@hulla/api-request";
import { failed, openapi, type OperationRule } from "@hulla/api-request/openapi";
import { anyOperations } from "#support/operations.ts";
import { failureOf } from "#support/send.ts";
import { json, serve } from "#support/server.ts";

const createRules = (method: string, rule: OperationRule) => ({
  operations: { [`${method} /`]: rule },
});

test("an operation's body is serialized for its media type", async (t) => {
  const server = await serve(t);
  const sent = async (rule: OperationRule | undefined, body: unknown) => {
    await anyOperations({ baseURL: server.url }, rule && createRules("post", rule)).post("/", {
      body,
    });
    return [server.last().headers["content-type"], server.last().body];
  };
  const FORM = "application/x-www-form-urlencoded";
  const png = new Blob(["x"], { type: "image/png" });
  const cases: [OperationRule | undefined, unknown, string | undefined, string][] = [
    [{}, "tea", "application/json", '"tea"'],
    [{}, null, "application/json", "null"],
    [{}, undefined, undefined, ""],
    [
      { body: "application/merge-patch+json" },
      { a: null },
      "application/merge-patch+json",
      '{"a":null}',
    ],
    [{ body: "application/xml" }, "<a/>", "application/xml", "<a/>"],
    [{ body: "application/pdf" }, Buffer.from("%PDF"), "application/pdf", "%PDF"],
    [{ body: "image/*" }, png, "image/png", "x"],
    [
      { body: FORM },
      { a: "b c", ids: [1, 2], deep: { n: 1 } },
      FORM,
      "a=b%20c&ids=1&ids=2&deep=%7B%22n%22%3A1%7D",
    ],
    [
      {
        body: FORM,
        form: { ids: { style: "form", explode: false }, deep: { style: "deepObject" } },
      },
      { ids: [1, 2], deep: { n: 1 } },
      FORM,
      "ids=1,2&deep%5Bn%5D=1",
    ],
    // Without rules, the media type is inferred from the value.
    [undefined, { a: 1 }, "application/json", '{"a":1}'],
    [undefined, "# Tea", "text/plain", "# Tea"],
    [undefined, Buffer.from("x"), "application/octet-stream", "x"],
  ];
  for (const [rule, body, ...expected] of cases) assert.deepEqual(await sent(rule, body), expected);
  await assert.rejects(
    sent({ body: "application/xml" }, { a: 1 }),
    /as application\/xml \(route "\/"\): give a string/,
  );
  await assert.rejects(sent({}, { file: png }), /JSON cannot hold/);
});

test("a multipart body has a part for each file, JSON for an object, and follows its rules", async (t) => {
  const server = await serve(t);
  const multipart = {
    scan: { contentType: "image/png" },
    ids: { style: "form", explode: false },
    note: { contentType: "text/markdown" },
  } as const;
  const body = {
    files: [new File(["a"], 'a"\r\n.txt', { type: "text/x-a" }), Buffer.from("b")],
    scan: new Blob(["c"]),
    meta: { n: 1 },
    ids: [1, 2],
    tags: ["é", "%"],
    note: "#",
    none: undefined,
  };
  await anyOperations(
    { baseURL: server.url },
    createRules("post", { body: "multipart/form-data", multipart }),
  ).post("/", { body });
  const [, boundary] = server.last().headers["content-type"]!.split(
    "multipart/form-data; boundary=",
  );
  const parts = server.last().body.split(`--${boundary}`).map((part) =>
    part.replace("Content-Disposition: form-data; ", "").trim()
  );
  assert.deepEqual(parts, [
    "",
    'name="files"; filename="a%22%0D%0A.txt"\r\nContent-Type: text/x-a\r\n\r\na',
    'name="files"; filename="blob"\r\nContent-Type: application/octet-stream\r\n\r\nb',
    'name="scan"; filename="blob"\r\nContent-Type: image/png\r\n\r\nc',
    'name="meta"\r\nContent-Type: application/json\r\n\r\n{"n":1}',
    'name="ids"\r\n\r\n1,2',
    'name="tags"\r\n\r\né',
    'name="tags"\r\n\r\n%',
    'name="note"\r\nContent-Type: text/markdown\r\n\r\n#',
    "--",
  ]);
});

test("a response is read as the rules declare, or by its content type without rules", async (t) => {
  const server = await serve(t, (res, { headers }) => {
    const status = Number(headers.status ?? 200);
    res.writeHead(status, { "content-type": `${headers.type}` }).end(
      status === 204 ? undefined : "[1]",
    );
  });
  const read = async (rule: OperationRule | undefined, type: string, status?: number) => {
    const result = await anyOperations({ baseURL: server.url }, rule && createRules("get", rule))
      .get(
        "/",
        { header: { type, status } },
      );
    return result instanceof Blob ? `a blob of ${await result.text()}` : result;
  };
  const mixed = { read: { 200: "text", 202: "none" } } as const;
  const cases: [Parameters<typeof read>, unknown][] = [
    [[{}, "text/plain"], [1]],
    [[{ read: "text" }, "application/json"], "[1]"],
    [[{ read: "blob" }, "text/csv"], "a blob of [1]"],
    [[{ read: "blob" }, "text/csv", 204], undefined],
    [[mixed, "text/plain", 200], "[1]"],
    [[mixed, "text/plain", 202], undefined],
    [[undefined, "application/problem+json"], [1]],
    [[undefined, "application/atom+xml; charset=utf-8"], "[1]"],
    [[undefined, "application/zip"], "a blob of [1]"],
  ];
  for (const [args, expected] of cases) assert.deepEqual(await read(...args), expected, `${args}`);
  await assert.rejects(read({ read: "blob" }, "application/json", 404), {
    name: "HTTPError",
    data: [1],
  });
});

test("OpenAPI routes support default headers, cookies, fetch wrappers and timeouts", async (t) => {
  const server = await serve(
    t,
    (res, { url }, count) => url !== "/slow" && json(res, 1, count === 1 ? 503 : 200),
  );
  const headers = () => ({
    "x-key": "default",
    "x-team": "default",
    authorization: "default",
    accept: "a/b",
    cookie: "session=1",
  });
  const context = {
    baseURL: server.url,
    requestInit: { headers, timeout: 300, fetch: retry({ delay: 0 }) },
  };
  const { get } = anyOperations(context, createRules("get", { accept: "text/csv" }));
  const header = {
    "X-Key": undefined,
    "X-Team": "own",
    "Authorization": "ignored",
    "Accept": "ignored",
  };
  assert.equal(await get("/", { header, cookie: { theme: "dark" } }), 1);
  const { "x-key": key, "x-team": team, authorization, accept, cookie } = server.last().headers;
  assert.deepEqual([key, team, authorization, accept, cookie], [
    "default",
    "own",
    "default",
    "text/csv",
    "session=1; theme=dark",
  ]);
  await assert.rejects(get("/slow"), TimeoutError);
});

test("a Content-Type header parameter is ignored", async (t) => {
  const server = await serve(t);
  const { post } = anyOperations({ baseURL: server.url });
  const header = { "Content-Type": "text/csv" };
  await post("/", { header });
  await post("/", { header, body: { a: 1 } });
  assert.deepEqual(server.received.map(({ headers }) => headers["content-type"]), [
    undefined,
    "application/json",
  ]);
});

test("an operation's invalid input is rejected before anything is sent", async () => {
  const { get } = anyOperations({ requestInit: { fetch: () => assert.fail("Sent") } });
  await assert.rejects(get("/", { params: {} }), /"params".*the keys are path, query/);
  await assert.rejects(get("/", { body: {} }), /fetch sends none with GET/);
  await assert.rejects(
    get("/", { query: { filter: { admin: true }, admin: false } }),
    /"admin" is another parameter/,
  );
  assert.throws(() => get("https://other.example/"), /no such "get" route/);
});

type Json<T> = { content: { "application/json": T } };
type paths = {
  "/{status}": {
    // As older versions of openapi-typescript wrote it.
    parameters: { path: { status: number }; header: { "X-Key": string; Authorization: string } };
    get: {
      responses: {
        200: Json<1>;
        404: Json<"missing">;
        "4XX": Json<"client">;
        default: Json<"other">;
      };
    };
    put: { responses: { 200: Json<1>; 404: { content: { "text/html": string } } } };
  };
};

test("failed narrows to one operation's status, its range or its default", async (t) => {
  const server = await serve(t, (res, { url }) => json(res, url, Number(url.slice(1))));
  const rules = { operations: { "get /{status}": { failures: ["404", "4XX"] } } };
  const shop = api({ context: { baseURL: server.url } }).router({
    name: "shop",
    routes: openapi<paths>(rules),
    adapters: { failed },
  });
  const PATH = "/{status}";
  const seen = [];
  for (const status of [404, 409, 500]) {
    const error: unknown = await failureOf(shop.get(PATH, { path: { status } }));
    if (shop.failed.get(PATH, error, 404)) {
      expectTypeOf(error).toEqualTypeOf<HTTPError<"missing">>();
    }
    if (shop.failed.get(PATH, error, 409)) expectTypeOf(error.data).toEqualTypeOf<"client">();
    if (shop.failed.get(PATH, error, "4XX")) expectTypeOf(error.data).toEqualTypeOf<"client">();
    if (shop.failed.get(PATH, error, "default")) expectTypeOf(error.data).toEqualTypeOf<"other">();
    if (shop.failed.put(PATH, error, 404)) assert.fail(error.data);
    seen.push(
      ([404, 409, "4XX", "default"] as const).filter((expected) =>
        shop.failed.get(PATH, error, expected)
      ),
    );
  }
  assert.deepEqual(seen, [[404], [409, "4XX"], ["default"]]);
  assert.equal(shop.failed.get(PATH, new Error("No"), "default"), false);
  // @ts-expect-error: it has no such response
  shop.failed.put(PATH, null, 500);

  await shop.get(PATH, { path: { status: 200 }, header: { "X-Key": "k" } });
  // @ts-expect-error: OpenAPI says to ignore this header parameter
  await shop.get(PATH, { path: { status: 200 }, header: { Authorization: "k" } });
});

test("failed narrows an error typed any, as in a catch callback", async (t) => {
  const server = await serve(t, (res) => json(res, "missing", 404));
  const shop = api({ context: { baseURL: server.url } })
    .router({ name: "shop", routes: openapi<paths>(), adapters: { failed } });
  const caught = await shop.get("/{status}", { path: { status: 404 } }).catch((error) => {
    assert.ok(shop.failed.get("/{status}", error, 404));
    expectTypeOf(error).toEqualTypeOf<HTTPError<"missing">>();
    return error.data;
  });
  assert.equal(caught, "missing");
});
