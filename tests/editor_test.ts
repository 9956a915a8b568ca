// What an editor shows, through TypeScript's language service.
import assert from "node:assert/strict";
import { test } from "node:test";
import { completionsAt, hoverAt, signatureAt } from "#support/editor.ts";

test("signature help shows the route's own arguments and result", () => {
  assert.equal(
    signatureAt('orders.patch("rename", 1, ^)'),
    '(route: "rename", id: number, item: string): Promise<Order>',
  );
  assert.equal(
    signatureAt('orders.safe.get("byId", ^)'),
    '(route: "byId", id: number): Promise<Result<Order, Error>>',
  );
  assert.equal(
    signatureAt('words.call("length", ^)'),
    '(route: "length", input: string): Promise<number>',
  );
  assert.match(
    signatureAt('orders.query.get("byId", ^1)'),
    /^\(route: "byId", id: number\): QueryOptions<.*, Promise<Order>, never>$/,
  );
  assert.match(
    signatureAt('orders.swr.get("byId", ^1)'),
    /^\(route: "byId", id: number\): .*fetcher: \(\) => Promise<Order>]$/,
  );
  assert.match(
    signatureAt('todos.get("/todos/{id}", ^)'),
    /path: { id: number; }.*: Promise<{ .*title: string;/,
  );
});

test("the awaited value shows the route's own result", () => {
  assert.equal(hoverAt('const ^it = await orders.get("list")'), "const it: Order[]");
  assert.equal(hoverAt('const ^it = await words.call("length", "a")'), "const it: number");
  assert.equal(
    hoverAt('const ^it = useQuery(orders.query.get("byId", 1)).data'),
    "const it: Order | undefined",
  );
  assert.equal(
    hoverAt('const ^it = await orders.safe.get("byId", 1)'),
    "const it: Result<Order, Error>",
  );
});

test("a call's hover has the table once, and ends with the route's own arguments and result", () => {
  const hover = hoverAt('orders.^get("byId", 1)');
  assert.ok(hover.endsWith('(this: unknown, route: "byId", id: number) => Promise<Order>'), hover);
  assert.equal(hover.split("RouteTable").length - 1, 1);
});

test("completion offers the method's routes, through any adapter", () => {
  const adapters = [
    "query",
    "infiniteQuery",
    "mutation",
    "queryKey",
    "swr",
    "swrInfinite",
    "swrMutation",
    "keyFilter",
    "safe",
  ];
  for (const owner of ["orders", ...adapters.map((adapter) => `orders.${adapter}`)]) {
    assert.deepEqual(completionsAt(`${owner}.get("^")`), ["byId", "list"], owner);
  }
  assert.deepEqual(completionsAt('orders.mutation.patch("^")'), ["rename"]);
  assert.deepEqual(completionsAt('words.query.call("^")'), ["all", "length"]);
  assert.deepEqual(completionsAt('todos.post("^")'), ["/todos"]);
});
