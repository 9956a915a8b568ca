import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import { api } from "@hulla/api";
import { request, type RequestDefaults, resolve, withRequest } from "@hulla/api-request";
import { safe } from "@hulla/control/adapter";

const fetch = (_: string, { headers, cache }: RequestInit) => Response.json({ ...headers, cache });

function routerWith(requestInit: RequestDefaults<{ token: string }>) {
  const context = { token: "none", requestInit };
  const a = api({ context, methods: (ctx) => ({ request: request(ctx) }) });
  const routes = [
    a.request.get("seen", { url: "/", headers: { accept: undefined } }, resolve<object>),
  ];
  return a.router({ name: "r", routes, adapters: { safe } });
}

test("withRequest overrides the defaults key by key, and headers in any form by name", async () => {
  const base = { "X-A": "base", "x-b": "base", "x-c": "base" };
  const more = { "x-a": "more", "X-B": undefined };
  const forms = <T>(headers: T) => [headers, () => headers, () => Promise.resolve(headers)];
  for (const headers of [...forms(base), new Headers(base)]) {
    const router = routerWith({ fetch, headers, cache: "reload" });
    for (const added of forms(more)) {
      const seen = await withRequest(router, { headers: added, fetch: undefined }).get("seen");
      assert.deepEqual(seen, { "x-a": "more", "x-c": "base", cache: "reload" });
    }
    assert.equal(Reflect.get(await router.get("seen"), "x-a"), "base");
  }
});

test("withRequest keeps the router's type and adapters, and chains with itself and with()", async () => {
  const router = routerWith({ fetch });
  const signed = withRequest(router, { headers: (ctx) => ({ authorization: ctx.token }) });
  expectTypeOf(signed).toEqualTypeOf<typeof router>();
  const both = withRequest(signed, { headers: { "x-a": "1" } }).with({ token: "ada" });
  assert.deepEqual((await both.safe.get("seen")).unwrap(), { authorization: "ada", "x-a": "1" });
  router.context.requestInit.cache = "no-store";
  assert.equal(Reflect.get(await both.get("seen"), "cache"), "no-store");
  // @ts-expect-error: method cannot have a default
  withRequest(router, { method: "POST" });
});

test("withRequest works when the context has no requestInit", async () => {
  const a = api({ methods: () => ({ request: request() }) });
  const router = a.router({ name: "r", routes: [a.request.get("count", "/", resolve<number>)] });
  assert.equal(await withRequest(router, { fetch: () => Response.json(12) }).get("count"), 12);
});
