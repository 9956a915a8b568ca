import assert from "node:assert/strict";
import { test } from "node:test";
import { hashKey, partialMatchKey } from "@tanstack/react-query";
import { expectTypeOf } from "expect-type";
import fc from "fast-check";
import { unstable_serialize } from "swr";
import { api, method } from "@hulla/api";
import { createKey, encodeKey, queryKey } from "@hulla/api/adapter";

const a = api();
const list = a.procedure("list", (_filter: { open: boolean }, _page: number, _size?: number) => 0);
const orders = a.router({
  name: "orders",
  routes: [list, method("get", list), method("name", list)],
  adapters: { queryKey },
});
const part = (value: unknown) => createKey("id", [value])[1];

test("a key is the route's id, typed as a literal, followed by any prefix of the arguments", () => {
  const filter = { open: true };
  expectTypeOf(orders.queryKey.get("list")[0]).toEqualTypeOf<"get/orders/list">();
  expectTypeOf(orders.queryKey("list")[0]).toEqualTypeOf<"call/orders/list">();
  expectTypeOf(encodeKey("get", "orders", "list")).toEqualTypeOf<"get/orders/list">();
  assert.deepEqual(orders.queryKey.get("list"), [encodeKey("get", "orders", "list")]);
  assert.deepEqual(orders.queryKey("list", filter), ["call/orders/list", filter]);
  assert.deepEqual(orders.queryKey.call("list", filter, 1, undefined), [
    "call/orders/list",
    filter,
    1,
  ]);
  assert.deepEqual(orders.queryKey.name("list"), ["name/orders/list"]);
  // @ts-expect-error: not the first argument
  orders.queryKey.call("list", 1);
  // @ts-expect-error: too many arguments
  orders.queryKey.call("list", filter, 1, 2, 3);
  // @ts-expect-error: no such route
  assert.throws(() => orders.queryKey.get("lst"), /"lst" on router "orders"/);
});

test("queryKey has no shorthand on a router without procedures", () => {
  const router = a.router({ name: "r", routes: [method("get", list)], adapters: { queryKey } });
  // @ts-expect-error: no route uses call
  assert.throws(() => router.queryKey("list"), /no such "call" route/);
});

test("plain arguments appear in a key unchanged", () => {
  const plain = [0, "", false, null, new Date(0), { a: [1, { $gt: 2 }] }, Object.create(null), []];
  for (const value of plain) assert.equal(part(value), value);
  assert.deepEqual(createKey("id", [undefined, 1, undefined]), ["id", undefined, 1]);
});

test("non-JSON arguments have their pinned stored forms", () => {
  class Point {
    y = 2n;
    x = 1;
  }
  const forms = [
    [7n, '{"$hulla":"BigInt(7)"}'],
    [-Infinity, '{"$hulla":"Number(-Infinity)"}'],
    [new Set(["b", 1]), '{"$hulla":"Set(\\"b\\",1)"}'],
    [new Map([[2, { b: 1, a: 1 }], [1, {}]]), '{"$hulla":"Map([1,{}],[2,{\\"a\\":1,\\"b\\":1}])"}'],
    [new URLSearchParams("b=2&a=1&b=1"), '{"$hulla":"URLSearchParams(a=1&b=2&b=1)"}'],
    [{ $hulla: 1 }, '{"$hulla":"Object([\\"$hulla\\",1])"}'],
    [{ deep: [{ id: 1n }] }, '{"deep":[{"id":{"$hulla":"BigInt(1)"}}]}'],
    [new URL("https://shop.example"), '"https://shop.example/"'],
    [new Point(), '{"y":{"$hulla":"BigInt(2)"},"x":1}'],
  ] as const;
  for (const [value, stored] of forms) assert.deepEqual(part(value), JSON.parse(stored));
});

test("creating a key does not mutate the arguments", () => {
  const params = new URLSearchParams("b=1&a=2");
  const arg = { ids: [1n], params };
  part(arg);
  assert.deepEqual([arg.ids, `${arg.params}`], [[1n], "b=1&a=2"]);
});

test("a Set's key does not partially match a superset's key", () => {
  const [small, large] = [new Set([1]), new Set([1, 2])].map((set) => createKey("id", [set]));
  assert.equal(partialMatchKey(large!, small!), false);
});

test("an unhashable argument throws an error that names its type, unless lenient", () => {
  class Hidden {
    #id = 1;
    id() {
      return this.#id;
    }
  }
  const cycle: unknown[] = [];
  cycle.push(cycle);
  const opaque = {
    Function: () => 1,
    Blob: new Blob([]),
    FormData: new FormData(),
    Symbol: Symbol("s"),
    RegExp: /a/,
    Uint8Array: new Uint8Array(1),
    Object: new Hidden(),
    cycle,
  };
  for (const [kind, value] of Object.entries(opaque)) {
    for (const arg of [value, { in: [new Set([value])] }]) {
      assert.throws(
        () => part(arg),
        new RegExp(`^TypeError: Cannot make a key for "id".* ${kind} `),
      );
      assert.deepEqual(createKey("id", [arg, 1n], true), ["id", { $hulla: "opaque" }, {
        $hulla: "BigInt(1)",
      }]);
    }
  }
  const shared = { n: 1 };
  assert.deepEqual(part([shared, shared]), [{ n: 1 }, { n: 1 }]);
});

// A small alphabet, so that near misses are common, with text that imitates the stored forms.
const text = fc.constantFrom("", "a", "1", "null", "a,b", '"a"', "BigInt(1)", "Set(1)", "Set()");
const name = fc.constantFrom("a", "b", "$hulla", "__proto__");
const { value } = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(text, fc.constantFrom<unknown>(0, 1, NaN, Infinity, 1n, true, null)),
    fc.array(tie("value"), { maxLength: 2 }),
    fc.array(fc.tuple(name, tie("value")), { maxLength: 2 }).map(Object.fromEntries),
    fc.array(tie("value"), { maxLength: 2 }).map((items) => new Set(items)),
    fc.array(fc.tuple(text, tie("value")), { maxLength: 2 }).map((items) => new Map(items)),
    fc.array(fc.tuple(text, text), { maxLength: 2 }).map((items) => new URLSearchParams(items)),
  ),
}));

/** An equal value that shares no object, built in the opposite order. */
function rebuild(item: unknown): unknown {
  if (typeof item !== "object" || item === null) return item;
  if (Array.isArray(item)) return item.map(rebuild);
  if (item instanceof URLSearchParams) {
    return new URLSearchParams([...item].sort(([x], [y]) => x < y ? 1 : x > y ? -1 : 0));
  }
  const reversed = (items: Iterable<unknown>) =>
    [...items].reverse().map(rebuild) as [string, unknown][];
  if (item instanceof Set) return new Set(reversed(item));
  if (item instanceof Map) return new Map(reversed(item));
  return Object.fromEntries(reversed(Object.entries(item)));
}

/** Describes a value with its types: the test's independent oracle for equality. */
function describeValue(item: unknown): string {
  if (typeof item !== "object" || item === null) return `<${typeof item} ${item}>`;
  if (Array.isArray(item)) return `<list ${item.map(describeValue)}>`;
  const items = item instanceof URLSearchParams
    ? [...item.keys()].map((key) => [key, item.getAll(key)])
    : Symbol.iterator in item
    ? [...item as Set<unknown>]
    : Object.entries(item);
  return `<${Object.prototype.toString.call(item)} ${items.map(describeValue).sort()}>`;
}

for (const [library, hash] of Object.entries({ TanStack: hashKey, SWR: unstable_serialize })) {
  const hashArgument = (arg: unknown) => hash(createKey("id", [arg]));

  test(`${library}: equal arguments share a cache entry, also after a JSON round trip`, () => {
    const property = fc.property(value, (arg) => {
      assert.equal(hashArgument(rebuild(arg)), hashArgument(arg));
      assert.equal(hash(JSON.parse(JSON.stringify(createKey("id", [arg])))), hashArgument(arg));
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });

  test(`${library}: different arguments never share a cache entry, even if they imitate a stored form`, () => {
    const owners = new Map<string, string>();
    const property = fc.property(value, (arg) => {
      for (const each of [arg, part(arg)]) {
        assert.equal(owners.get(hashArgument(each)) ?? describeValue(each), describeValue(each));
        owners.set(hashArgument(each), describeValue(each));
      }
    });
    fc.assert(property, { seed: 3, numRuns: 3000 });
    assert.ok(owners.size > 1000);
  });
}

test("a lenient key replaces a cyclic argument with one marker, and does not enumerate a typed array", () => {
  const linked: unknown[][] = [[], [], [], []];
  for (const node of linked) node.push(...linked);
  const bytes = Object.defineProperty(new Uint8Array(1), "listed", {
    enumerable: true,
    get: () => reads++,
  });
  let reads = 0;
  const opaque = { $hulla: "opaque" };
  assert.deepEqual(createKey("id", [7, linked, bytes], true), ["id", 7, opaque, opaque]);
  assert.equal(reads, 0);
});
