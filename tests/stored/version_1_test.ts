import { createClient } from "#support/react.ts";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { hydrate } from "@tanstack/react-query";
import superjson from "superjson";
import { unstable_serialize } from "swr";
import { unstable_serialize as serializeList } from "swr/infinite";
import { revive } from "@hulla/control";
import { ARGUMENTS, RESULTS, RICH_RESULTS, shopThat } from "./cases.ts";

const stored = JSON.parse(readFileSync(new URL("version_1.json", import.meta.url), "utf8"));
const shop = shopThat(() => assert.fail("The stored result was missed"));

function hydrated() {
  const client = createClient();
  hydrate(client, stored.tanstack);
  return client;
}

for (const [kind, args] of Object.entries(ARGUMENTS)) {
  test(`a stored key with ${kind} is found by TanStack Query and by SWR`, async () => {
    const options = shop.query.call("find", ...args);
    assert.equal(await hydrated().fetchQuery({ ...options, staleTime: Infinity }), kind);
    assert.equal(unstable_serialize(shop.swr.call("find", ...args)[0]), stored.swr[kind]);
  });
}

test("a stored infinite list keeps its pages", () => {
  const { queryKey } = shop.infiniteQuery.call("find", (page) => [7n, page], 1);
  assert.deepEqual(hydrated().getQueryData(queryKey), {
    pages: ["page 1", "page 2"],
    pageParams: [1, 2],
  });
  const [getKey] = shop.swrInfinite.call("find", (index) => [7n, index]);
  assert.equal(serializeList(getKey), stored.swr["an infinite list"]);
});

test("a stored mutation is found by its key", () => {
  const { mutationKey } = shop.mutation.call("find", 7n, () => {});
  assert.equal(hydrated().getMutationCache().find({ mutationKey })?.state.variables, "later");
});

test("filters match every stored query", () => {
  const count = Object.keys(ARGUMENTS).length + 1;
  assert.equal(stored.tanstack.queries.length, count);
  for (const filter of [shop.queryFilter(), { queryKey: shop.queryKey("find") }]) {
    assert.equal(hydrated().getQueriesData(filter).length, count);
  }
});

test("stored Results revive whole, and are still written the same", () => {
  for (const [kind, result] of Object.entries(RESULTS)) {
    assert.deepEqual(revive(JSON.parse(stored.results[kind])), result);
    assert.equal(JSON.stringify(result), stored.results[kind]);
  }
  for (const [kind, result] of Object.entries(RICH_RESULTS)) {
    const revived = revive(superjson.parse(stored.superjsonResults[kind]));
    assert.deepEqual([revived.isOk(), revived.tag], [result.isOk(), result.tag]);
    assert.equal(superjson.stringify(revived.unwrap()), superjson.stringify(result.unwrap()));
  }
});
