// The calls and Results that version_1.json holds. That file was written by release 2.0.0 (commit
// 06621c2) and is never written again: add a case only together with a new file.
import { api } from "@hulla/api";
import { infiniteQuery, mutation, query, queryFilter, queryKey } from "@hulla/api-query";
import { keyFilter, swr, swrInfinite } from "@hulla/api-swr";
import { err, ok } from "@hulla/control";

class Point {
  y = 2n;
  x = 1;
}

/** A call's arguments for each kind in docs/keys.md. */
export const ARGUMENTS = {
  "none": [],
  "plain values": ["Zoë", 7, true, null],
  "a nested object": [{ b: [1, { c: "" }], a: 0 }],
  "a trailing undefined": ["last", undefined],
  "an earlier undefined": [undefined, 2],
  "an undefined in a list": [[undefined, 3]],
  "an undefined property": [{ gone: undefined, kept: 1 }],
  "a bigint": [7n],
  "NaN": [NaN],
  "Infinity": [Infinity, -Infinity],
  "a Set": [new Set([2, 1])],
  "a Map": [new Map<string, unknown>([["b", { y: 1, x: 2n }], ["a", 1]])],
  "URLSearchParams": [new URLSearchParams("b=2&a=1&b=1+1")],
  "the key $hulla": [{ $hulla: 1 }],
  "the key __proto__": [JSON.parse('{"__proto__":1}')],
  "a Date": [new Date(0)],
  "a URL": [new URL("https://shop.example/a?b")],
  "an instance": [new Point()],
  "forms at depth": [{ deep: [{ ids: new Set([1n]) }] }],
};

export const RESULTS = {
  "an Ok": ok({ id: 7, tags: ["a"] }),
  "an empty Ok": ok(),
  "a tagged Ok": ok(null, "saved"),
  "an Err": err("Sold out"),
  "a tagged Err": err({ field: "title" }, "invalid"),
};

export const RICH_RESULTS = {
  "an Ok of a Map": ok(new Map([[1n, new Date(0)]])),
  "an Err of an Error": err(new Error("Sold out"), "stock"),
};

/** A router whose one route gives what `answer` does. */
export function shopThat(answer: (...args: unknown[]) => string) {
  const a = api();
  return a.router({
    name: "shop",
    routes: [a.procedure("find", answer)],
    adapters: {
      query,
      infiniteQuery,
      mutation,
      queryKey,
      queryFilter,
      swr,
      swrInfinite,
      keyFilter,
    },
  });
}
