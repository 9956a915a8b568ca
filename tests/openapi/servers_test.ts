// Real servers that generate their own OpenAPI documents, and validate requests.
import assert from "node:assert/strict";
import { test } from "node:test";
import swagger from "@fastify/swagger";
import { createRoute, OpenAPIHono, z } from "@hono/zod-openapi";
import Fastify from "fastify";
import { generateClient, toBytes } from "#support/generated.ts";
import { host } from "#support/host.ts";

const INPUT = {
  path: { id: "a/b é" },
  query: { tags: ["x y", "a,b&c"], page: 2 },
  header: { "x-team": "tea" },
  body: { item: "菓子", count: 3 },
};
const PROGRAM = `
export async function calls(baseURL: string) {
  const shop = client.with({ baseURL });
  const saved = await shop.put("/orders/{id}", ${JSON.stringify(INPUT)});
  expectTypeOf(saved).toEqualTypeOf<{ total: number }>();
  // @ts-expect-error: the count is a number
  const rejection = await shop.put("/orders/{id}", { ...${
  JSON.stringify(INPUT)
}, body: { item: "", count: "many" } }).catch((error: unknown) => error);
  return [saved, shop.failed.put("/orders/{id}", rejection, 400) && rejection.data.message.length > 0];
}`;

for (
  const [version, options] of Object.entries({ "OpenAPI 3": { openapi: {} }, "Swagger 2": {} })
) {
  test(`a client generated from @fastify/swagger's ${version} document calls Fastify`, async (t) => {
    const app = Fastify({
      forceCloseConnections: true,
      ajv: { customOptions: { keywords: ["collectionFormat"] } },
    });
    await app.register(swagger, options);
    const object = (properties: object) => ({
      type: "object",
      properties,
      required: Object.keys(properties),
    });
    const [text, number] = [{ type: "string" }, { type: "number" }];
    const tags = {
      type: "array",
      items: text,
      ...version === "Swagger 2" && { collectionFormat: "multi" },
    };
    const schema = {
      params: object({ id: text }),
      querystring: object({ tags, page: number }),
      headers: object({ "x-team": text }),
      body: object({ item: text, count: number }),
      response: { 200: object({ total: number }), 400: object({ message: text }) },
    };
    const received: unknown[] = [];
    app.put("/orders/:id", { schema }, ({ params, query, headers, body }) => {
      received.push(
        JSON.parse(
          JSON.stringify({ path: params, query, header: { "x-team": headers["x-team"] }, body }),
        ),
      );
      return { total: 9 };
    });
    t.after(() => app.close());
    const baseURL = await app.listen({ host: "127.0.0.1", port: 0 });

    const { calls, warnings } = await generateClient(t, toBytes(app.swagger()), PROGRAM);
    assert.deepEqual([await calls(baseURL), received, warnings], [
      [{ total: 9 }, true],
      [INPUT],
      [],
    ]);
  });
}

test("a client generated from the URL of @hono/zod-openapi's document calls Hono, and uploads a file", async (t) => {
  const received: unknown[] = [];
  const jsonBody = <T>(schema: T) => ({
    description: "",
    required: true,
    content: { "application/json": { schema } },
  });
  const app = new OpenAPIHono({
    defaultHook: (result, c) => result.success ? undefined : c.json({ message: "Invalid" }, 400),
  });
  app.openapi(
    createRoute({
      method: "put",
      path: "/orders/{id}",
      request: {
        params: z.object({ id: z.string() }),
        query: z.object({ tags: z.array(z.string()), page: z.coerce.number() }),
        headers: z.object({ "x-team": z.string() }),
        body: jsonBody(z.object({ item: z.string(), count: z.number() }).openapi("Draft")),
      },
      responses: {
        200: jsonBody(z.object({ total: z.number() })),
        400: jsonBody(z.object({ message: z.string() })),
      },
    }),
    (c) => {
      received.push({
        path: c.req.valid("param"),
        query: c.req.valid("query"),
        header: c.req.valid("header"),
        body: c.req.valid("json"),
      });
      return c.json({ total: 9 }, 200);
    },
  );
  const Upload = z.object({
    title: z.string(),
    file: z.instanceof(File).openapi({ type: "string", format: "binary" }),
  });
  app.openapi(
    createRoute({
      method: "post",
      path: "/files",
      request: { body: { required: true, content: { "multipart/form-data": { schema: Upload } } } },
      responses: { 201: { description: "", content: { "text/plain": { schema: z.string() } } } },
    }),
    async (c) => {
      const { title, file } = c.req.valid("form");
      return c.text(`${title} ${file.name} ${await file.text()}`, 201);
    },
  );
  app.doc31("/doc", { openapi: "3.1.0", info: { title: "Shop", version: "1" } });
  const baseURL = await host(t, (request) => app.fetch(request));

  const { calls, upload } = await generateClient(
    t,
    `${baseURL}/doc`,
    `${PROGRAM}
    export const upload = (baseURL: string): Promise<string> =>
      client.with({ baseURL }).post("/files", { body: { title: "Tea", file: new File(["leaf"], "a.txt") } });`,
  );
  assert.deepEqual([await calls(baseURL), received], [[{ total: 9 }, true], [INPUT]]);
  assert.equal(await upload(baseURL), "Tea a.txt leaf");
});
