import assert from "node:assert/strict";
import { test } from "node:test";
import dayjs from "dayjs";
import { expectTypeOf } from "expect-type";
import fc from "fast-check";
import { rq, type TypedRequestConfig, type UrlParams } from "@hulla/api-request";
import { send } from "#support/send.ts";
import { serve } from "#support/server.ts";

const expandUntyped = (url: string, params: object) => rq({ url, params }).url;

type RequiredKeys<T> = { [K in keyof T]-?: undefined extends T[K] ? never : K }[keyof T];

/** Asserts that both the types and the runtime find exactly these parameter names in `url`. */
function template<Url extends string>(
  url: Url,
  path: Record<RequiredKeys<UrlParams<Url>>, string> & Record<string, string>,
  expected: string,
) {
  return <P extends string = never, Q extends string = never>(
    pathNames: P[],
    queryNames: Q[],
    ..._same: [P, Q, RequiredKeys<UrlParams<Url>>, keyof UrlParams<Url>] extends
      [RequiredKeys<UrlParams<Url>>, Exclude<keyof UrlParams<Url>, P>, P, P | Q] ? [] : [never]
  ) => {
    assert.deepEqual(Object.keys(path), pathNames);
    const query = Object.fromEntries(queryNames.map((name) => [name, "Q"]));
    assert.equal(expandUntyped(url, { ...path, ...query }), expected);
    assert.doesNotMatch(expandUntyped(url, path), /Q/);
    for (const name of pathNames) {
      assert.throws(() => expandUntyped(url, { ...path, [name]: null }));
    }
  };
}

test("the types and the runtime find the same parameters in each template", () => {
  template("/orders", {}, "/orders")([], []);
  template("/orders/:id", { id: "1" }, "/orders/1")(["id"], []);
  template("/:id/:id2/:id", { id: "1", id2: "2" }, "/1/2/1")(["id", "id2"], []);
  template("/:id.json", { id: "1" }, "/1.json")(["id"], []);
  template("/:_a_B9-x", { _a_B9: "1" }, "/1-x")(["_a_B9"], []);
  template("/things/:id:cancel", { id: "1" }, "/things/1:cancel")(["id"], []);
  template("/things:batchGet", {}, "/things:batchGet")([], []);
  template("/:/:9x/:é", {}, "/:/:9x/:é")([], []);
  template("http://localhost:3000/:id", { id: "1" }, "http://localhost:3000/1")(["id"], []);
  template("/a?x&y", {}, "/a?x=Q&y=Q")([], ["x", "y"]);
  template("/a?fixed=1&x&empty=", {}, "/a?fixed=1&x=Q&empty=")([], ["x"]);
  template("/a?&x&", {}, "/a?x=Q")([], ["x"]);
  template("/a?to=/:id", {}, "/a?to=/:id")([], []);
  template("/a?f[x]", {}, "/a?f%5Bx%5D=Q")([], ["f[x]"]);
  template("/:id?x#/:no?z", { id: "1" }, "/1?x=Q#/:no?z")(["id"], ["x"]);
  template("/a#?x", {}, "/a#?x")([], []);
  // @ts-expect-error: shows that the check can fail, since the types find an unlisted name
  assert.throws(() => template("/a?x", {}, "/a?x=Q")([], []));
});

test("rq infers params from the URL, and returns the config without them", () => {
  const config = rq({ url: "/a/:id?q", params: { id: 1 }, data: { n: 1 }, next: { tags: ["a"] } });
  expectTypeOf(config).toEqualTypeOf<
    { url: string; data: { n: number }; next: { tags: string[] } }
  >();
  assert.deepEqual(config, { url: "/a/1", data: { n: 1 }, next: { tags: ["a"] } });
  assert.deepEqual(rq({ url: "/a?q" }), { url: "/a" });
  // @ts-expect-error: the path needs params
  assert.throws(() => rq({ url: "/a/:id" }), /Cannot put "id" in "\/a\/:id": it is missing/);
  // @ts-expect-error: the path needs an id
  assert.throws(() => rq({ url: "/a/:id?q", params: { q: 1 } }));
  // @ts-expect-error: the id may be undefined
  rq({ url: "/a/:id", params: { id: "1" as string | undefined } });
  // @ts-expect-error: not a parameter of the URL
  rq({ url: "/a/:id", params: { id: 1, other: 1 } });
  // @ts-expect-error: not a parameter of the URL
  rq({ url: "/a", params: { other: 1 } });
  // @ts-expect-error: not a query value
  assert.throws(() => rq({ url: "/a?q", params: { q: { nested: 1 } } }));

  interface Filter {
    q?: string;
    tags: string[];
  }
  const filter: Filter = { tags: ["a"] };
  assert.equal(rq({ url: "/a?q&tags", params: filter }).url, "/a?tags=a");
});

test("a config is expanded only if it has params, and only once", async (t) => {
  const server = await serve(t);
  const ctx = { baseURL: server.url };
  await send(ctx, "get", { url: "/:id?flag", data: { a: 1 } });
  assert.equal(server.last().url, "/:id?flag&a=1");
  await send(ctx, "post", { url: "/:id?flag&q", params: { extra: 2, id: "%41", q: "a b" } });
  assert.equal(server.last().url, "/%2541?q=a%20b&extra=2");
  await send(ctx, "get", rq({ url: "/:a/:b", params: { a: ":b", b: "$&" } }));
  assert.equal(server.last().url, "/%3Ab/%24%26");
});

test("null and undefined query values are omitted, arrays repeat, and falsy values are kept", async (t) => {
  const server = await serve(t);
  const values = {
    gone: undefined,
    nil: null,
    none: [],
    list: [1, null, "b"],
    at: new Date(0),
    zero: 0,
    no: false,
    empty: "",
    big: 10n,
  };
  for (const key of ["params", "data"]) {
    await send({ baseURL: server.url }, "get", { url: "/", [key]: values });
    assert.equal(
      server.last().url,
      "/?list=1&list=b&at=1970-01-01T00%3A00%3A00.000Z&zero=0&no=false&empty=&big=10",
    );
  }
});

test("values that cannot be put in a URL are rejected by name, and nothing is sent", async (t) => {
  const server = await serve(t);
  const attempt = (url: string, params: object) =>
    send({ baseURL: server.url }, "get", { url, params });
  for (const id of [undefined, null, "", ".", "..", [1], {}, "\ud800"]) {
    await assert.rejects(attempt("/a/:id", { id }), /^TypeError: Cannot put "id" in "\/a\/:id"/);
  }
  for (const q of [{ a: 1 }, [[1]], [{}], new Date(NaN), () => 1, Symbol(), new Set()]) {
    await assert.rejects(attempt("/a", { q }), /^TypeError: Cannot put "q" in "\/a"/);
  }
  await assert.rejects(attempt("/:constructor", {}), /"constructor".*missing/);
  await assert.rejects(attempt("/a", new Map([["q", 1]])), /not a plain object/);
  assert.equal(server.received.length, 0);
  await attempt("/:a/:b/:c", { a: 0, b: false, c: "..." });
  assert.equal(server.last().url, "/0/false/...");
});

test("any string param is either rejected or decoded exactly by the server", async (t) => {
  const server = await serve(t);
  const awkward = fc.constantFrom(
    ...[":id", "/:id2", "?q", "$&", "$1", "%", "%2e", "%2F", "/", "\\", "?", "#", "&", "=", "+"],
    ...[
      ".",
      "..",
      "",
      " ",
      "\n",
      "\t",
      "\0",
      "'",
      "Привет",
      "日本語",
      "🙂",
      "\udc00",
      "//x.example",
    ],
  );
  const piece = fc.oneof(awkward, fc.string({ unit: "binary", maxLength: 4 }));
  const text = fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(""));
  let sent = 0;
  const property = fc.asyncProperty(
    text,
    text,
    text,
    text,
    text,
    async (id, id2, q, key, extra) => {
      const params = { id, id2, q, [`x${key}`]: extra };
      const call = send({ baseURL: `${server.url}/v1?key=k` }, "get", {
        url: "/a/:id2/:id/z?q&fixed=1",
        params,
      });
      const isRejected = [id, id2].some((value) => ["", ".", ".."].includes(value)) ||
        [id, id2, q, key, extra].some((value) => /\p{Surrogate}/u.test(value));
      if (isRejected) return await assert.rejects(call, /^TypeError: Cannot put/);
      await call;
      assert.equal(server.received.length, ++sent);
      const [path, query, ...rest] = server.last().url.split("?");
      assert.deepEqual(path!.split("/").map(decodeURIComponent), ["", "v1", "a", id2, id, "z"]);
      assert.deepEqual(
        [...new URLSearchParams(query), ...rest],
        [["key", "k"], ["q", q], ["fixed", "1"], [`x${key}`, extra]],
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
  assert.ok(sent > 200 && sent < 400, `both outcomes occur: ${sent} sent`);
});

test("NaN is rejected in the path and in the query string", () => {
  assert.throws(() => expandUntyped("/:id", { id: NaN }), /"id".*not a valid/);
  assert.throws(() => expandUntyped("/?page", { page: NaN }), /"page".*not a valid/);
});

test("a query value whose toJSON returns an array repeats the key", () => {
  assert.equal(expandUntyped("/", { b: { toJSON: () => [1, null, 2] } }), "/?b=1&b=2");
});

test("a path or query value with toJSON is sent as that method's result", () => {
  const day = dayjs(0);
  const iso = "1970-01-01T00%3A00%3A00.000Z";
  const { url } = rq({ url: "/:day?from&on", params: { day, from: day, on: [day, 1] } });
  assert.equal(url, `/${iso}?from=${iso}&on=${iso}&on=1`);
  assert.throws(() => expandUntyped("/", { day: dayjs("never") }), /"day".*not a valid/);
});

test("params can be URLSearchParams, whose order and repeated keys are kept", async (t) => {
  const server = await serve(t);
  const params = new URLSearchParams("a=1&b=x y&a=3");
  await send({ baseURL: server.url }, "post", { url: "/?fixed=1", params });
  assert.equal(server.last().url, "/?fixed=1&a=1&b=x%20y&a=3");
  assert.equal(rq({ url: "/?a&unset", params }).url, "/?a=1&b=x%20y&a=3");
  assert.equal(expandUntyped("/:b", params), "/x%20y?a=1&a=3");
});

test("rq keeps the other keys of a union or generic config, and rejects unknown optional params", () => {
  const either = { url: "/a" } as { url: "/a" } | { url: "/a"; timeout: 1 };
  expectTypeOf(rq(either)).toEqualTypeOf<{ url: string } | { url: string; timeout: 1 }>();
  const timeoutOf = <C extends { url: string; timeout: number }>(config: C): number =>
    rq(config).timeout;
  assert.equal(timeoutOf({ url: "/a", timeout: 1 }), 1);
  const stray: { url: "/a?page"; params?: { page: 1; pgae: 1 } } = { url: "/a?page" };
  // @ts-expect-error: not a parameter of the URL
  rq(stray);
});

test("a typed config's params are assignable to UrlParams, and accept a value with toJSON", () => {
  type Config = TypedRequestConfig<"get", "/u/:id?q">;
  const config: Config = { url: "/u/:id?q", params: { id: dayjs(0), q: [1] } };
  const params: UrlParams<"/u/:id?q"> = config.params;
  expectTypeOf<TypedRequestConfig<"get", "/u?q">["params"]>()
    .toExtend<UrlParams<"/u?q"> | undefined>();
  // @ts-expect-error: not a valid path value
  ({ url: "/u/:id?q", params: { id: {} } }) satisfies Config;
  assert.equal(rq({ url: config.url, params }).url, "/u/1970-01-01T00%3A00%3A00.000Z?q=1");
});
