// express-openapi-validator checks each parameter style, location and body type.
// Styles that it cannot decode are compared with url-template, which implements RFC 6570.
import assert from "node:assert/strict";
import { test } from "node:test";
import cookieParser from "cookie-parser";
import express from "express";
import { middleware } from "express-openapi-validator";
import { parseTemplate } from "url-template";
import { generateClient, toBytes } from "#support/generated.ts";
import { listen } from "#support/server.ts";

const object = (properties: object) => ({
  type: "object",
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
const [text, number] = [{ type: "string" }, { type: "integer" }];
const SHAPES = {
  scalar: [text, "a b/é"],
  list: [{ type: "array", items: number }, [1, 2, 3]],
  record: [object({ r: number, g: text }), { r: 1, g: "x" }],
} as const;

type Shape = keyof typeof SHAPES;
const ALL: Shape[] = ["scalar", "list", "record"];
const PARAMETERS: [location: string, style: string, explode: boolean, shapes: Shape[]][] = [
  ["path", "simple", false, ALL],
  ["path", "simple", true, ALL],
  ["path", "label", false, ALL],
  ["path", "label", true, ALL],
  ["path", "matrix", false, ALL],
  ["path", "matrix", true, ALL],
  ["query", "form", false, ALL],
  ["query", "form", true, ALL],
  ["query", "spaceDelimited", false, ["list"]],
  ["query", "pipeDelimited", false, ["list"]],
  ["query", "deepObject", true, ["record"]],
  ["query", "json", false, ["list", "record"]],
  ["header", "simple", false, ALL],
  ["header", "simple", true, ALL],
  ["header", "json", false, ["record"]],
  ["cookie", "form", false, ALL],
];

const OPERATORS: Record<string, string> = { label: ".", matrix: ";", form: "?" };

const responses = { 200: { description: "", content: { "application/json": { schema: {} } } } };
const cases = PARAMETERS.flatMap(([location, style, explode, shapes]) =>
  shapes.map((shape) => {
    const [schema, value] = SHAPES[shape];
    const how = style === "json"
      ? { content: { "application/json": { schema } } }
      : { schema, style, explode };
    const path = `/${location}/${style}/${explode}/${shape}${location === "path" ? "/{v}" : ""}`;
    const parameters = [{ name: "v", in: location, required: true, ...how }];
    const isDecoded = location === "query" ||
      (shape === "scalar" || shape === "list" && !explode) && style !== "label" &&
        style !== "matrix";
    const onWire = style === "json"
      ? JSON.stringify(value)
      : parseTemplate(`{${OPERATORS[style] ?? ""}v${explode ? "*" : ""}}`).expand(
        { v: value } as never,
      );
    return { path, location, value, parameters, isDecoded, onWire };
  })
);

const Draft = object({ item: text, counts: SHAPES.list[0] });
const draft = { item: "a b&é", counts: [1, 2] };
const BODIES = [
  ["application/json", Draft, draft],
  ["application/merge-patch+json", Draft, draft],
  ["application/x-www-form-urlencoded", Draft, draft],
  ["text/plain", text, "a é"],
] as const;
const postWithBody = (type: string, schema: object) => ({
  post: { requestBody: { required: true, content: { [type]: { schema } } }, responses },
});
const file = { type: "string", format: "binary" };

const document = {
  openapi: "3.0.3",
  info: { title: "Styles", version: "1" },
  paths: {
    ...Object.fromEntries(
      cases.map(({ path, parameters }) => [path, { parameters, get: { responses } }]),
    ),
    ...Object.fromEntries(
      BODIES.map(([type, schema], index) => [`/body/${index}`, postWithBody(type, schema)]),
    ),
    "/multipart": postWithBody(
      "multipart/form-data",
      object({ item: text, counts: SHAPES.list[0], meta: SHAPES.record[0], file }),
    ),
    "/bytes": postWithBody("application/octet-stream", file),
  },
};

test("express-openapi-validator accepts every parameter style and body type, and decodes the original values", async (t) => {
  const raw: Record<string, Record<string, string>> = {};
  const app = express()
    .use(({ path, headers }, _res, next) => {
      const [, location, ...segments] = path.split("/");
      raw[[location, ...segments.slice(0, 3)].join("/")] = {
        path: segments[3]!,
        header: `${headers.v}`,
        cookie: `?${headers.cookie}`,
      };
      next();
    })
    .use(express.json({ type: ["json", "+json"] }))
    .use(express.urlencoded())
    .use(express.text())
    .use(express.raw())
    .use(cookieParser())
    .use(
      middleware({
        apiSpec: structuredClone(document) as never,
        validateRequests: { coerceTypes: true },
      }),
    );
  app.all("/*any", (req, res) => {
    const { pathParams } = Reflect.get(req, "openapi");
    const files = ((Reflect.get(req, "files") ?? []) as { buffer: unknown }[])
      .map(({ buffer }) => `${buffer}`);
    const body = req.body instanceof Uint8Array ? `${req.body}` : req.body;
    res.json({
      path: pathParams.v,
      query: req.query.v,
      header: req.headers.v,
      cookie: req.cookies.v,
      body,
      files,
    });
  });
  app.use((error: Error, _req: unknown, res: express.Response, _next: unknown) =>
    void res.json({ error: error.message })
  );
  const server = await listen(app);
  t.after(server.close);

  const program = `export const calls = (shop: Client) => [
    ${
    cases.map(({ path, location, value }) =>
      `shop.get("${path}", { ${location}: { v: ${JSON.stringify(value)} } })`
    )
  },
    ${
    BODIES.map(([, , body], index) =>
      `shop.post("/body/${index}", { body: ${JSON.stringify(body)} })`
    )
  },
    shop.post("/multipart", { body: { ...${
    JSON.stringify(draft)
  }, meta: { r: 1, g: "x" }, file: new Blob(["leaf"]) } }),
    shop.post("/bytes", { body: new TextEncoder().encode("leaf") }),
  ];`;
  const { client, calls, warnings } = await generateClient(t, toBytes(document), program);
  const results = await Promise.all(calls(client.with({ baseURL: server.url })));
  assert.deepEqual(warnings, []);

  for (const [index, { path, location, value, isDecoded, onWire }] of cases.entries()) {
    if (isDecoded) assert.deepEqual(results[index][location], value, path);
    else {
      const sent = raw[path.split("/").slice(1, 5).join("/")]![location];
      assert.equal(sent, location === "header" ? decodeURIComponent(onWire) : onWire, path);
    }
  }
  assert.deepEqual(results.slice(cases.length).map(({ body, error }) => error ?? body), [
    ...BODIES.map(([, , body]) => body),
    { ...draft, meta: { r: 1, g: "x" }, file: "" },
    "leaf",
  ]);
  assert.deepEqual(results.at(-2).files, ["leaf"]);
});
