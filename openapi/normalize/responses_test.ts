import assert from "node:assert/strict";
import { test } from "node:test";
import { bodyWith, createDocument, file, number, object, ref, text } from "#support/documents.ts";
import { generateClient, toBytes } from "#support/generated.ts";
import { type Owner, serve } from "#support/server.ts";

const JSON_TYPE = "application/json";
const byte = { ...text, format: "byte" };
const NOT_UTF8 = Uint8Array.of(0x89, 0x50, 0xff, 0xfe, 0);
const getWithTypes = (schemas: Record<string, object | undefined>) => ({
  get: {
    responses: {
      200: {
        content: Object.fromEntries(
          Object.entries(schemas).map(([type, schema]) => [type, { schema }]),
        ),
      },
    },
  },
});

/** Returns a function that calls an operation on a server that responds 200 with the given content type and body. */
// deno-lint-ignore no-explicit-any -- the client is generated at run time, so it has no static type
async function createCaller(t: Owner, client: any, method = "get") {
  let next: { type: string; body: string | Uint8Array };
  const { url } = await serve(
    t,
    (res) => res.writeHead(200, next.type ? { "content-type": next.type } : {}).end(next.body),
  );
  return (path: string, type: string, body: string | Uint8Array) => {
    next = { type, body };
    return client.with({ baseURL: url })[method](path);
  };
}

test("where a response is a string or a download, its content type decides, and never its bytes", async (t) => {
  const paths = {
    "/video": getWithTypes({ "video/mp4": file, [JSON_TYPE]: text }),
    "/also-text": getWithTypes({ [JSON_TYPE]: text, "text/plain": text, "image/*": file }),
    "/no-schema": getWithTypes({ [JSON_TYPE]: text, "image/png": undefined }),
    "/shared-schema": getWithTypes({ [JSON_TYPE]: text, "application/pdf": text }),
    "/any-binary": getWithTypes({ "application/ld+json": text, "*/*": file }),
    "/protobuf": getWithTypes({ [JSON_TYPE]: text, "application/x-protobuf": file }),
    "/springdoc": getWithTypes({ "*/*": byte }),
    "/named": getWithTypes({ "application/*": ref("Bytes"), "application/xml": text }),
    "/base64": getWithTypes({ "*/*": { ...text, contentEncoding: "base64" } }),
  };
  const { client, warnings } = await generateClient(
    t,
    createDocument(paths, { Bytes: byte }),
    Object.keys(paths).map((path) =>
      `expectTypeOf<Output<"get", "${path}">>().toEqualTypeOf<string | Blob>();`
    ).join("\n"),
  );
  assert.deepEqual(warnings, []);
  const call = await createCaller(t, client);
  for (const path of Object.keys(paths)) {
    for (const type of ["video/mp4", "image/png", "application/octet-stream", ""]) {
      assert.deepEqual(
        await (await call(path, type, NOT_UTF8)).bytes(),
        NOT_UTF8,
        `${path} ${type}`,
      );
      assert.equal(await (await call(path, type, '"tea"')).text(), '"tea"');
    }
    assert.equal(await call(path, JSON_TYPE, '"tea"'), "tea");
    assert.equal(await call(path, "text/plain; charset=utf-8", "tea"), "tea");
    assert.equal(typeof await call(path, "text/plain", NOT_UTF8), "string");
  }
  // Text is unquoted exactly as it is for an operation that offers no download.
  assert.equal(await call("/video", "text/plain", '"tea"'), "tea");
  assert.equal(await call("/also-text", "text/plain", '"tea"'), '"tea"');
});

test("a Swagger operation that produces JSON or an image returns a string or a Blob", async (t) => {
  const get = { produces: [JSON_TYPE, "image/png"], responses: { 200: { schema: byte } } };
  const { client } = await generateClient(
    t,
    toBytes({ swagger: "2.0", paths: { "/": { get } } }),
    'expectTypeOf<Output<"get", "/">>().toEqualTypeOf<string | Blob>();',
  );
  const call = await createCaller(t, client);
  assert.deepEqual(await (await call("/", "image/png", NOT_UTF8)).bytes(), NOT_UTF8);
});

test("a result's type has no Blob where no download would be read as a string", async (t) => {
  await generateClient(
    t,
    createDocument({
      "/log": getWithTypes({
        "text/plain": text,
        [JSON_TYPE]: text,
        "application/vnd.kubernetes.protobuf": text,
      }),
      "/base64": getWithTypes({ [JSON_TYPE]: byte }),
      "/csv": getWithTypes({ [JSON_TYPE]: text, "text/csv": file }),
      "/any": getWithTypes({ "*/*": text }),
      "/object": getWithTypes({ [JSON_TYPE]: object({ n: number }), "application/pdf": file }),
    }),
    `
    expectTypeOf<Output<"get", "/log" | "/base64" | "/csv" | "/any">>().toEqualTypeOf<string>();
    expectTypeOf<Output<"get", "/object">>().toEqualTypeOf<{ n: number }>();`,
  );
});

test("an operation whose only success has no body returns undefined for an undeclared 200", async (t) => {
  const paths = {
    "/204": { delete: { responses: { 204: {} } } },
    "/205": { delete: { responses: { 205: {} } } },
    "/default": { delete: { responses: { 204: bodyWith(number), default: bodyWith(text) } } },
  };
  const { client } = await generateClient(
    t,
    createDocument({
      ...paths,
      "/created": { delete: { responses: { 201: bodyWith(number), 204: {} } } },
    }),
    'expectTypeOf<Output<"delete", "/204" | "/205" | "/default">>().toEqualTypeOf<undefined>();',
  );
  const call = await createCaller(t, client, "delete");
  for (const path of Object.keys(paths)) {
    assert.equal(await call(path, "text/plain", "OK"), undefined);
    assert.equal(await call(path, JSON_TYPE, "{}"), undefined);
  }
  assert.equal(await call("/created", JSON_TYPE, "7"), 7);
});

test("a response that is declared as a string is a string under any content type", async (t) => {
  const { client } = await generateClient(
    t,
    createDocument({
      "/": {
        get: { responses: { 200: bodyWith(text, "*/*"), 400: bodyWith(text, "text/plain") } },
      },
    }),
    `expectTypeOf<Output<"get", "/">>().toEqualTypeOf<string>();`,
  );
  const getResult = async (body: string, type: string, status = 200) => {
    const { url } = await serve(
      t,
      (res) => res.writeHead(status, { "content-type": type }).end(body),
    );
    return await client.with({ baseURL: url }).get("/").catch(({ data }: { data: unknown }) =>
      data
    );
  };
  assert.equal(await getResult("hello", "application/octet-stream"), "hello");
  assert.equal(await getResult("hello", "application/json"), "hello");
  assert.equal(await getResult('"hello"', "application/json"), "hello");
  assert.equal(await getResult("123", "text/plain", 400), "123");
});

test("a Swagger download with no schema is a Blob, and its errors are JSON", async (t) => {
  const responses = { 200: { description: "" }, 404: { schema: object({ why: text }) } };
  await generateClient(
    t,
    toBytes({
      swagger: "2.0",
      paths: { "/": { get: { produces: ["application/pdf"], responses } } },
    }),
    `
    expectTypeOf<Output<"get", "/">>().toEqualTypeOf<Blob>();
    export const why = (error: unknown): string => client.failed.get("/", error, 404) ? error.data.why : "";`,
  );
});

test("an underspecified or undeclared response body is read by its content type", async (t) => {
  const getWith = (response: object) => ({ get: { responses: { 200: response } } });
  const { client } = await generateClient(
    t,
    createDocument({
      "/log": getWithTypes({ "text/plain": text, "application/json": ref("Line") }),
      "/word": getWith(bodyWith({ enum: ["up", "down", null] })),
      "/mixed": getWith(bodyWith({ anyOf: [text, { enum: [1] }] })),
      "/later": { get: { responses: { 200: {}, 202: bodyWith(number) } } },
      "/empty": getWith(bodyWith({ description: "Anything" })),
      "/bare": getWith({ content: { "application/json": {} } }),
      "/undeclared": { ...getWith({}), post: { responses: { 200: {} } } },
      "/bytes": getWith(bodyWith(file)),
      "/object": getWith(bodyWith(object({ a: number }))),
    }, { Line: text }),
    `
    expectTypeOf<[Output<"get", "/log">, Output<"get", "/bytes">]>().toEqualTypeOf<[string, Blob]>();
    expectTypeOf<[Output<"get", "/empty">, Output<"get", "/undeclared">]>().toEqualTypeOf<[unknown, unknown]>();
    expectTypeOf<Output<"get", "/later">>().toEqualTypeOf<number | undefined>();
    expectTypeOf<Output<"post", "/undeclared">>().toEqualTypeOf<undefined>();`,
  );
  const read = await createCaller(t, client);
  for (const line of ["[INFO] up\n", '{"level":1}', "123", '"quoted"', ""]) {
    for (const type of ["text/plain", "application/octet-stream"]) {
      assert.equal(await read("/log", type, line), line);
    }
  }
  assert.deepEqual([
    await read("/log", "application/json", '"up"'),
    await read("/log", "application/json", "[INFO] up"),
  ], ["up", "[INFO] up"]);

  assert.equal(await read("/log", "application/json", '{"level":1}'), '{"level":1}');
  const words = [["text/plain", "up"], ["text/plain", '"up"'], ["application/json", '"up"'], [
    "application/json",
    "null",
  ]] as const;
  for (const [type, body] of words) {
    assert.equal(await read("/word", type, body), body === "null" ? null : "up");
  }
  assert.equal(await read("/mixed", "text/plain", "1"), 1);

  const cases = [
    ["application/json", '{"a":1}', { a: 1 }],
    ["application/problem+json", "1", 1],
    ["application/json", "[INFO] up", "[INFO] up"],
    ["application/json", "{}\n{}", "{}\n{}"],
    ["", "OK", "OK"],
    ["", "[1]", [1]],
    ["text/csv", "[1]", "[1]"],
    ["text/plain", "123", "123"],
    ["text/plain", "[INFO] up", "[INFO] up"],
    // Release 2.1.0 parsed these as JSON too.
    ["text/html", '{"a":1}', { a: 1 }],
    ["application/javascript", "[1]", [1]],
    ["text/plain", "", undefined],
    ["application/pdf", "", undefined],
  ] as const;
  for (const path of ["/empty", "/bare", "/undeclared"]) {
    for (const [type, body, expected] of cases) {
      assert.deepEqual(await read(path, type, body), expected, `${path} ${type} ${body}`);
    }
    assert.equal(await (await read(path, "application/pdf", "%PDF")).text(), "%PDF");
    assert.deepEqual([...await (await read(path, "", Uint8Array.of(255, 0))).bytes()], [255, 0]);
  }
  assert.equal(await (await read("/bytes", "text/csv", "a,b")).text(), "a,b");
  await assert.rejects(read("/object", "text/html", "<h1>Sign in</h1>"), SyntaxError);
});

test("a Swagger GET with no schema is read by its content type", async (t) => {
  const paths = {
    "/": { get: { produces: ["application/json"], responses: { 200: { description: "OK" } } } },
  };
  const { client } = await generateClient(
    t,
    toBytes({ swagger: "2.0", paths }),
    'expectTypeOf<Output<"get", "/">>().toBeUnknown();',
  );
  assert.deepEqual(await (await createCaller(t, client))("/", "application/json", "[1]"), [1]);
});
