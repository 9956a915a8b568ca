// A REST table's document, through our own generator, back to a client of the same server.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withRequest } from "@hulla/api-request";
import { serveRest } from "@hulla/api-rpc/rest";
import { generateClient, toBytes } from "#support/generated.ts";
import { host } from "#support/host.ts";
import { document, routes } from "#support/rest_shop.ts";

const PROGRAM = `
import { openapiStream } from "@hulla/api-request/openapi";

export async function run(shop: typeof client) {
  const user = await shop.get("/users/{id}", { path: { id: 7 } });
  expectTypeOf(user).toEqualTypeOf<{ id: number; name: string }>();

  const error: unknown = await shop.get("/users/{id}", { path: { id: 8 } }).catch((error) => error);
  const missing = shop.failed.get("/users/{id}", error, 404) ? error.data.data?.id : undefined;
  expectTypeOf(missing).toEqualTypeOf<number | undefined>();

  const query = { ids: [1], flag: false, range: { min: 1.5 } };
  const photo = new File(["tea"], "a.png", { type: "image/png" });
  const body = { photo, tags: ["a"], meta: { by: { id: 1 } } };
  const download = await shop.get("/users/{id}/photo", { path: { id: 7 } });
  expectTypeOf(download).toEqualTypeOf<Blob>();

  const live = api({ context: shop.context }).router({ name: "live", routes: openapiStream<paths>(rules) });
  const items = [];
  for await (const item of await live.get("/feed", { query: { fails: true } })) {
    items.push("name" in item ? item.name : item.status);
  }
  return {
    user,
    missing,
    list: await shop.get("/users", { query }),
    upload: await shop.post("/users/{id}/photo", { path: { id: 7 }, body }),
    download: await download.text(),
    removed: await shop.delete("/users/{id}", { path: { id: 7 } }),
    items,
  };
}`;

test("our generator turns a REST table's document into a typed client of that server", async (t) => {
  const handler = serveRest({
    prefix: "/v1",
    routes,
    context: ({ headers }) => ({ user: headers.get("x-user") }),
  });
  const { client, run, warnings } = await generateClient(t, toBytes(document), PROGRAM);
  const shop = client.with({ baseURL: `${await host(t, handler)}/v1` });
  assert.deepEqual(await run(withRequest(shop, { headers: { "x-user": "ada" } })), {
    user: { id: 7, name: "Ada" },
    missing: 8,
    list: [{ ids: [1], flag: false, range: { min: 1.5 } }],
    upload: { id: 7, tags: ["a"], meta: { by: { id: 1 } }, photo: ["a.png", "image/png", "tea"] },
    download: "tea",
    removed: undefined,
    items: ["Ada", 410],
  });
  assert.deepEqual(warnings, []);
});
