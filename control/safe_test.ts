import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { z } from "zod";
import { api, input, output, ValidationError } from "@hulla/api";
import { HTTPError, request, resolve, TimeoutError } from "@hulla/api-request";
import { type Err, err, type Ok, ok, type Result } from "@hulla/control";
import { safe } from "@hulla/control/adapter";
import { json, serve } from "#support/server.ts";

const a = api({
  context: { baseURL: "", open: true },
  methods: (ctx) => ({ request: request(ctx) }),
});
const half = (n: number) => n % 2 ? err(n, "odd") : ok(n / 2);
const shop = a.router({
  name: "shop",
  routes: [
    a.procedure("host", (url: string) => new URL(url).host),
    a.procedure("soon", async (n: number) => await (n ? n : Promise.reject("zero"))),
    a.procedure("checked", async () => await "x", output(z.string())),
    a.procedure("half", half),
    a.procedure("halfSoon", (n: number) => Promise.resolve(half(n))),
    a.request.get(
      "order",
      input(z.string().min(1), (id) => ({ url: id, timeout: id === "slow" ? 20 : 0 })),
      resolve<{ id: string }>,
    ),
  ],
  middleware: [(ctx, next) => ctx.open ? next() : assert.fail("Closed")],
  adapters: { safe },
});

test("safe returns a Result for a synchronous route, and a promise of a Result for an async route", async () => {
  expectTypeOf(shop.safe.call("host", "x")).toEqualTypeOf<Result<string, Error>>();
  expectTypeOf(shop.safe.call("soon", 1)).toEqualTypeOf<Promise<Result<number, Error>>>();
  assert.deepEqual(shop.safe.call("host", "https://shop.example"), ok("shop.example"));
  assert.ok(shop.safe.call("host", "x").unwrap() instanceof TypeError);
  assert.deepEqual(await shop.safe.call("soon", 1), ok(1));
  assert.equal((await shop.safe.call("soon", 0)).match(String, (error) => error.cause), "zero");
});

test("safe does not wrap a Result that the route returns", async () => {
  const actual = shop.safe.call("half", 3);
  expectTypeOf(actual).toEqualTypeOf<Ok<number, "ok"> | Err<number, "odd"> | Err<Error, "error">>();
  assert.deepEqual([actual, await shop.safe.call("halfSoon", 4)], [err(3, "odd"), ok(2)]);
});

test("safe returns an Err when middleware throws or the route is unknown", async () => {
  const closed = shop.with({ open: false }).safe;
  const isOk = (actual: { ok: boolean }) => actual.ok;
  assert.equal(closed.call("host", "https://shop.example").ok, false);
  assert.equal(await closed.call("soon", 1).then(isOk), false);
  assert.equal(await closed.call("checked").then(isOk), false);
  assert.equal(await closed.get("order", "7").then(isOk), false);
  // @ts-expect-error: no such route
  const unknown = shop.safe.call("nope") as Result<never>;
  assert.match(unknown.unwrap().message, /no such "call" route/);
});

test("safe preserves the class of an HTTPError, a TimeoutError and a ValidationError", async (t) => {
  const server = await serve(t, (res, { url }) => {
    if (url !== "/slow") json(res, { id: "7" }, url === "/7" ? 200 : 404);
  });
  const { get } = shop.with({ baseURL: server.url }).safe;
  expectTypeOf(await get("order", "7")).toEqualTypeOf<Ok<{ id: string }> | Err<Error>>();
  const results = await Promise.all(["7", "8", "slow", ""].map((id) => get("order", id)));
  const described = results.map((result) =>
    result.match((order) => order.id, (error) => {
      if (error instanceof HTTPError) return error.status;
      if (error instanceof ValidationError) return error.side;
      return error instanceof TimeoutError && error.name;
    })
  );
  assert.deepEqual(described, ["7", 404, "TimeoutError", "input"]);
});
