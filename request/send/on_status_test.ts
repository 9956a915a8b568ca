import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { z } from "zod";
import { api, output } from "@hulla/api";
import { onStatus, request, resolve, resolveAs } from "@hulla/api-request";
import { type Err, err, type Ok } from "@hulla/control";
import { safe } from "@hulla/control/adapter";
import { json, type Reply, serve } from "#support/server.ts";

interface Order {
  id: number;
}
interface Invalid {
  field: string;
}
const statusFromPath: Reply = (res, { url }) =>
  json(res, url === "/200" ? { id: 1 } : { field: "title" }, Number(url.slice(1)));
const a = api({ context: { baseURL: "" }, methods: (ctx) => ({ request: request(ctx) }) });
const path = (status: number) => `/${status}`;
const OrderSchema = z.object({ id: z.number() });
const orders = a.router({
  name: "orders",
  routes: [
    a.request.get(
      "tagged",
      path,
      onStatus(resolve<Order>, { 404: () => null, 422: (body: Invalid) => err(body, "invalid") }),
    ),
    a.request.get(
      "ranges",
      path,
      onStatus(resolveAs("text"), {
        409: () => undefined,
        "4XX": (data, error) => {
          expectTypeOf(data).toEqualTypeOf<unknown>();
          return error.status;
        },
        "5XX": () => Promise.resolve(false),
      }),
    ),
    a.request.get("inside", path, onStatus(output(OrderSchema, resolve), { 404: () => null })),
    a.request.get(
      "outside",
      path,
      output(OrderSchema, onStatus(resolve, { 404: () => ({ id: 0 }), 410: () => null })),
    ),
  ],
  adapters: { safe },
});

test("onStatus turns selected statuses into results, typed as a union", async (t) => {
  const here = orders.with({ baseURL: (await serve(t, statusFromPath)).url });
  const results = await Promise.all([200, 404, 422].map((status) => here.get("tagged", status)));
  expectTypeOf(results).toEqualTypeOf<(Order | null | Err<Invalid, "invalid">)[]>();
  assert.deepEqual(results, [{ id: 1 }, null, err({ field: "title" }, "invalid")]);
  await assert.rejects(here.get("tagged", 400), { name: "HTTPError", status: 400 });

  const ranged = await Promise.all(
    [200, 409, 418, 503].map((status) => here.get("ranges", status)),
  );
  expectTypeOf(ranged).toEqualTypeOf<(string | undefined | number | boolean)[]>();
  assert.deepEqual(ranged, ['{"id":1}', undefined, 418, false]);
  // @ts-expect-error: not a status
  onStatus(resolve, { 404: () => null, "4xx": () => null });
});

test("onStatus composes with output in either order, and safe keeps the tags", async (t) => {
  const here = orders.with({ baseURL: (await serve(t, statusFromPath)).url });
  expectTypeOf(await here.get("inside", 200)).toEqualTypeOf<Order | null>();
  expectTypeOf(await here.get("outside", 200)).toEqualTypeOf<Order>();
  assert.deepEqual([await here.get("inside", 404), await here.get("outside", 404)], [null, {
    id: 0,
  }]);
  await assert.rejects(here.get("outside", 410), { name: "ValidationError" });

  const results = await Promise.all(
    [404, 422, 500].map((status) => here.safe.get("tagged", status)),
  );
  expectTypeOf(results).toEqualTypeOf<
    (Ok<Order | null, "ok"> | Err<Invalid, "invalid"> | Err<Error, "error">)[]
  >();
  assert.deepEqual(results.map(({ tag }) => tag), ["ok", "invalid", "error"]);
});

test("onStatus ignores an HTTPError from another route that a headers function called", async (t) => {
  const baseURL = (await serve(t, statusFromPath)).url;
  const headers = async () => ({ token: `${await orders.with({ baseURL }).get("tagged", 401)}` });
  for (const [routerName, route] of [["orders", "me"], ["users", "tagged"]] as const) {
    const ctx = { method: "get", routerName, route, baseURL, requestInit: { headers } };
    await assert.rejects(onStatus(resolve, { 401: () => null })("/200", ctx), { status: 401 });
  }
});
