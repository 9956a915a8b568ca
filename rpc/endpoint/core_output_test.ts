// An endpoint whose function is wrapped in core's `output`.
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import * as v from "valibot";
import { z } from "zod";
import { api, output } from "@hulla/api";
import { CallError, fail, failed, type Failure, remote, serve, served } from "@hulla/api-rpc";
import { host } from "#support/host.ts";
import { failureOf } from "#support/send.ts";
import { onServer as a } from "#support/users.ts";

const User = z.object({ name: z.string() });
const FORBIDDEN = fail(403, "No");
const find = (id: string) =>
  id === "ada" ? { name: id, secret: 1 } : id ? fail(404, "No such user", { id }) : FORBIDDEN;

const users = a.router({
  name: "users",
  routes: [
    a.endpoint("never", z.string(), output(User, () => fail(403, "No"))),
    a.endpoint("sync", z.string(), output(User, find)),
    a.endpoint.get("async", z.string(), output(User, (id) => Promise.resolve(find(id)))),
    a.endpoint("asyncSchema", z.string(), output(v.objectAsync({ name: v.string() }), find)),
    a.endpoint("nested", z.string(), output(User, output(User.loose(), find))),
  ],
  adapters: { served, failed },
});

test("a failure passes through output with its status and data, directly and over HTTP", async (t) => {
  const baseURL = await host(t, serve({ prefix: "", routers: [users] }));
  const client = api({ context: { baseURL } })
    .router({ name: "users", routes: remote<typeof users>(), adapters: { failed } });

  const forbidden = await failureOf(client.call("never", ""));
  assert.ok(client.failed.call("never", forbidden, 403));
  for (const router of [users, client as unknown as typeof users]) {
    for (const name of ["sync", "asyncSchema", "nested"] as const) {
      assert.deepEqual(await router.call(name, "ada"), { name: "ada" });
      assert.ok(router.failed.call(name, await failureOf(router.call(name, "")), 403));
      assert.ok(router.failed.call(name, await failureOf(router.call(name, "bob")), 404));
    }
  }
  const missing = await failureOf(client.get("async", "bob"));
  assert.ok(client.failed.get("async", missing, 404));
  expectTypeOf(missing.data).toEqualTypeOf<{ id: string }>();
  assert.deepEqual(missing.data, { id: "bob" });
  expectTypeOf(await client.get("async", "ada")).toEqualTypeOf<{ name: string }>();
  expectTypeOf(await client.call("sync", "ada")).toEqualTypeOf<{ name: string }>();
  // @ts-expect-error: it cannot return this status
  client.failed.get("async", missing, 409);
});

test("output keeps a failure's type, and adds none to other results", async () => {
  type User = { name: string };
  expectTypeOf(output(User)(find("bob"))).toEqualTypeOf<
    User | Failure<404, { id: string }> | Failure<403, undefined>
  >();
  const pending = <T>(promise: Promise<T>): Promise<User> => output(User)(promise);
  assert.deepEqual(await pending(Promise.resolve({ name: "ada" })), { name: "ada" });
  const parsed = Promise.resolve(JSON.parse('{"name":"ada"}'));
  expectTypeOf(output(User)(parsed)).toEqualTypeOf<Promise<User>>();
  expectTypeOf(output(User)(parsed as Promise<unknown>)).toEqualTypeOf<Promise<User>>();
});

test("output still validates any other CallError, a caught or copied failure, and JSON that imitates one", async () => {
  const caught = await failureOf(users.call("sync", ""));
  const Status = z.object({ status: z.number() });
  const imitation = JSON.parse('{"status":403,"~failure":true,"@hulla/api/failure":true}');
  for (const data of [new CallError(403, "No"), caught, { ...fail(403, "No") }, imitation]) {
    assert.deepEqual(output(Status)(data), { status: 403 });
  }
});
