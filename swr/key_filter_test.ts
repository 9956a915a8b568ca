import { act, renderSWR, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import useSWR, { useSWRConfig } from "swr";
import { api } from "@hulla/api";
import { keyFilter, queryKey, swr } from "@hulla/api-swr";

const a = api();
const adapters = { swr, keyFilter, queryKey };

test("mutate matches by exact key with queryKey, and by prefix or router with keyFilter", async (t) => {
  const calls: string[] = [];
  const log = (_group: { ids: Set<number>; open?: boolean }, name: string) => calls.push(name);
  const routes = [a.procedure("x", log), a.procedure("y", log)];
  const main = a.router({ name: "main", routes, adapters });
  const nested = a.router({ name: "main/x", routes, adapters });
  const group = () => ({ ids: new Set([1, 2]), open: true });
  const { result } = renderSWR(t, () => {
    useSWR(...main.swr.call("x", group(), "a"));
    useSWR(...main.swr.call("x", group(), "b"));
    useSWR(...main.swr.call("x", { ids: new Set([1]) }, "c"));
    useSWR(...main.swr.call("y", group(), "d"));
    useSWR(...nested.swr.call("x", group(), "e"));
    useSWR("call/main/x", () => calls.push("f"));
    return useSWRConfig().mutate;
  });
  await waitFor(() => assert.equal(calls.length, 6));

  const expectations = [
    [main.queryKey("x", group(), "a"), "a"],
    [main.queryKey("x"), ""],
    [main.keyFilter.call("x", { open: true, ids: new Set([2, 1]) }), "ab"],
    [main.keyFilter.call("x"), "abc"],
    [main.keyFilter(), "abcd"],
  ] as const;
  for (const [keyOrFilter, expected] of expectations) {
    calls.length = 0;
    await act(() => result.current(keyOrFilter));
    assert.equal(calls.join(""), expected);
  }
});

test("keyFilter returns false for keys of any other shape", () => {
  const router = a.router({ name: "r", routes: [a.procedure("x", (n: number) => n)], adapters });
  const others = [undefined, null, "call/r/x", 1, { 0: "call/r/x" }, [], [1n], [null], [
    "call/r/toString",
  ]];
  for (const filter of [router.keyFilter(), router.keyFilter.call("x", 1)]) {
    assert.deepEqual(others.filter(filter), []);
    assert.equal(filter(["call/r/x", 1]), true);
  }
  // @ts-expect-error: wrong argument type
  assert.equal(router.keyFilter.call("x", "1")(["call/r/x", 1]), false);
});
