// A whole REST client, with no cast and no helper of its own.
import { createClient } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { expectTypeOf } from "expect-type";
import qs from "qs";
import { api } from "@hulla/api";
import { infiniteQuery } from "@hulla/api-query";
import { isHTTPError, onStatus, request, resolve, resolveFull, rq } from "@hulla/api-request";
import { err } from "@hulla/control";
import { safe } from "@hulla/control/adapter";
import { startCatalogue, startShop } from "./servers.ts";

type Draft = { item: string; count: number };
type Order = Draft & { id: number };
type Invalid = { fields: Partial<Record<keyof Draft, string>> };
type Book = { id: number };

const a = api({
  context: {
    baseURL: "",
    token: "",
    requestInit: {
      headers: (ctx: { token: string }) => ({ authorization: `Bearer ${ctx.token}` }),
      querySerializer: qs.stringify,
    },
  },
  methods: (ctx) => ({ request: request(ctx) }),
});
const client = a.router({
  name: "client",
  routes: [
    a.request.post("login", (data: { user: string; password: string }) => ({
      url: "/login",
      data,
      headers: { "content-type": "application/x-www-form-urlencoded" },
    }), resolve<{ token: string }>),
    a.request.post(
      "order",
      (data: Draft) => ({ url: "/orders", data }),
      onStatus(resolve<Order>, { 422: (body: Invalid) => err(body.fields, "invalid") }),
    ),
    a.request.get("order", "/orders/:id", onStatus(resolve<Order>, { 404: () => null })),
    a.request.get(
      "orders",
      (filter: { count: { gt: number } }) => ({ url: "/orders", params: { filter } }),
      resolve<Order[]>,
    ),
    a.request.put("receipt", (id: number, file: File) =>
      rq({
        url: "/orders/:id/receipt",
        params: { id },
        data: { file },
        headers: { "content-type": "multipart/form-data" },
      }), resolve<{ name: string; text: string }>),
    a.request.get("booksAt", (link: string) => link, resolveFull<Book[]>),
    a.request.get(
      "books",
      (_page: number) => ({ url: "/books", params: { _page, _limit: 2 } }),
      resolveFull<Book[]>,
    ),
  ],
  adapters: { infiniteQuery, safe },
});

test("Fastify: a form login, auth, a 422 by field, a 404 as null, a nested filter, an upload", async (t) => {
  const guest = client.with({ baseURL: await startShop(t) });
  await assert.rejects(guest.get("order", { id: 1 }), (error) => isHTTPError(error, 401));
  const shop = guest.with(await guest.post("login", { user: "ada", password: "tea & cake" }));

  const refused = await shop.safe.post("order", { item: "", count: 0 });
  assert.ok(refused.tag === "invalid");
  expectTypeOf(refused.error).toEqualTypeOf<Invalid["fields"]>();
  assert.deepEqual(refused.error, {
    item: "must NOT have fewer than 1 characters",
    count: "must be >= 1",
  });

  for (const count of [1, 5]) await shop.post("order", { item: "tea", count });
  const found = [await shop.get("order", { id: 2 }), await shop.get("order", { id: 9 })];
  expectTypeOf(found).toEqualTypeOf<(Order | null)[]>();
  assert.deepEqual(found, [{ id: 2, item: "tea", count: 5 }, null]);
  assert.deepEqual(await shop.get("orders", { count: { gt: 2 } }), [found[0]]);
  assert.deepEqual(await shop.put("receipt", 2, new File(["Paid"], "receipt.txt")), {
    name: "receipt.txt",
    text: "Paid",
  });
});

test("json-server: paging by Link, and by a total in a header", async (t) => {
  const catalogue = client.with({ baseURL: await startCatalogue(t) });
  const byLink = await createClient().fetchInfiniteQuery({
    ...catalogue.infiniteQuery.get("booksAt", (link) => [link], "/books?_page=1&_limit=2"),
    getNextPageParam: (last) => last.headers.link?.match(/<([^>]+)>; rel="next"/)?.[1],
    pages: 9,
  });
  const byTotal = await createClient().fetchInfiniteQuery({
    ...catalogue.infiniteQuery.get("books", (page) => [page], 1),
    getNextPageParam: (last, _, page) =>
      page * 2 < Number(last.headers["x-total-count"]) ? page + 1 : null,
    pages: 9,
  });
  for (const { pages } of [byLink, byTotal]) {
    assert.deepEqual(pages.map(({ data }) => data.map(({ id }) => id)), [[1, 2], [3, 4], [5]]);
  }
});
