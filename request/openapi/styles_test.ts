import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import type { Style } from "@hulla/api-request/openapi";
import { anyOperations } from "#support/operations.ts";
import { serve } from "#support/server.ts";

/** Sends a GET whose only parameter is `color`, and returns how it was serialized. */
async function serializeParam(
  location: "path" | "query" | "header" | "cookie",
  style: Style,
  color: unknown,
) {
  const path = location === "path" ? "/{color}" : "/";
  const fetch = (url: string, init: RequestInit) => {
    const headers = new Headers(init.headers);
    return Response.json(
      {
        path: url.slice(1),
        query: url.slice(2),
        header: headers.get("color"),
        cookie: headers.get("cookie"),
      }[location],
    );
  };
  const rules = { operations: { [`get ${path}`]: { [location]: { color: style } } } };
  return await anyOperations({ requestInit: { fetch } }, rules).get(path, {
    [location]: { color },
  });
}

const VALUES = ["blue", ["blue", "black", "brown"], { R: 100, G: 200, B: 150 }];
const TABLE = [
  ["path", "matrix", false, ";color=blue", ";color=blue,black,brown", ";color=R,100,G,200,B,150"],
  [
    "path",
    "matrix",
    true,
    ";color=blue",
    ";color=blue;color=black;color=brown",
    ";R=100;G=200;B=150",
  ],
  ["path", "label", false, ".blue", ".blue,black,brown", ".R,100,G,200,B,150"],
  ["path", "label", true, ".blue", ".blue.black.brown", ".R=100.G=200.B=150"],
  ["path", "simple", false, "blue", "blue,black,brown", "R,100,G,200,B,150"],
  ["path", "simple", true, "blue", "blue,black,brown", "R=100,G=200,B=150"],
  ["header", "simple", false, "blue", "blue,black,brown", "R,100,G,200,B,150"],
  ["header", "simple", true, "blue", "blue,black,brown", "R=100,G=200,B=150"],
  ["query", "form", false, "color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"],
  ["query", "form", true, "color=blue", "color=blue&color=black&color=brown", "R=100&G=200&B=150"],
  [
    "query",
    "spaceDelimited",
    false,
    null,
    "color=blue%20black%20brown",
    "color=R%20100%20G%20200%20B%20150",
  ],
  [
    "query",
    "pipeDelimited",
    false,
    null,
    "color=blue%7Cblack%7Cbrown",
    "color=R%7C100%7CG%7C200%7CB%7C150",
  ],
  ["query", "deepObject", true, null, null, "color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150"],
  ["cookie", "form", false, "color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"],
  [
    "cookie",
    "cookie",
    true,
    "color=blue",
    "color=blue; color=black; color=brown",
    "R=100; G=200; B=150",
  ],
] as const;

test("parameters match the OpenAPI specification's style examples", async () => {
  for (const [location, style, explode, ...expected] of TABLE) {
    for (const [index, value] of VALUES.entries()) {
      if (expected[index] === null) continue; // The table has no such cell.
      assert.equal(
        await serializeParam(location, { style, explode }, value),
        expected[index],
        `${style} ${explode}`,
      );
    }
  }
});

test("the default style is simple in a path or header, and exploded form in a query or cookie", async () => {
  const sent = await Promise.all(
    (["path", "header", "query", "cookie"] as const).map((location) =>
      serializeParam(location, {}, [1, 2])
    ),
  );
  assert.deepEqual(sent, ["1,2", "1,2", "color=1&color=2", "color=1; color=2"]);
});

test("styles handle empty, absent and nested values, dates, JSON and reserved characters", async () => {
  const cases: [Parameters<typeof serializeParam>[0], Style, unknown, unknown][] = [
    ["query", {}, "", "color="],
    ["query", {}, null, ""],
    ["query", { explode: false }, [], ""],
    ["query", { explode: false }, ["a,b", 0, false], "color=a%2Cb,0,false"],
    ["query", {}, new Date(0), "color=1970-01-01T00%3A00%3A00.000Z"],
    ["query", {}, { ids: [1, 2], none: undefined }, "ids=1&ids=2"],
    ["query", { style: "deepObject" }, { a: [{ b: 1 }] }, "color%5Ba%5D%5B0%5D%5Bb%5D=1"],
    ["query", { contentType: "application/json" }, { a: [1] }, "color=%7B%22a%22%3A%5B1%5D%7D"],
    ["query", { allowReserved: true }, "a/b:c?d=%20 &+#%", "color=a/b:c?d=%20%20%26%2B%23%25"],
    ["path", {}, "a/b c%2F", "a%2Fb%20c%252F"],
    ["path", { allowReserved: true }, "a:b/c?", "a:b%2Fc%3F"],
    ["path", { multiSegment: true }, "docs/a b%2F.md", "docs/a%20b%252F.md"],
    ["path", { contentType: "application/json" }, [1], "%5B1%5D"],
    ["header", {}, 'W/"50% off"', 'W/"50% off"'],
    ["header", { contentType: "application/json" }, { a: "é菓" }, '{"a":"\\u00e9\\u83d3"}'],
    ["cookie", {}, "a; admin=1", "color=a%3B%20admin%3D1"],
    ["cookie", { style: "cookie" }, "a=b; admin=1", "color=a=b%3B admin=1"],
  ];
  for (const [location, style, value, expected] of cases) {
    assert.equal(await serializeParam(location, style, value), expected);
  }
});

test("a value that its style cannot serialize is rejected, naming the parameter and the route", async () => {
  for (
    const style of [{}, { style: "label" }, { style: "matrix" }, { multiSegment: true }] as const
  ) {
    for (const value of [undefined, null, "", ".", "..", []]) {
      await assert.rejects(
        serializeParam("path", style, value),
        /"color" in "\/{color}" \(route "\/{color}"\): it is missing/,
      );
    }
  }
  for (const value of ["a/../b", "/a", "a//b"]) {
    await assert.rejects(serializeParam("path", { multiSegment: true }, value), /"color"/);
  }
  await assert.rejects(
    serializeParam("query", { style: "pipeDelimited" }, ["a|b"]),
    /an item holds "\|"/,
  );
  await assert.rejects(serializeParam("query", {}, { a: { b: 1 } }), /"color".*not a valid/);
  await assert.rejects(serializeParam("header", {}, "a\r\nb: c"), /"color" has a line break/);
});

test("parameter names can contain hyphens or dots, and a path a literal colon, query or fragment", async (t) => {
  const server = await serve(t);
  const { get } = anyOperations({ baseURL: `${server.url}/v1?key=k` });
  await get("/{user-id}/{file.name}.json", { path: { "user-id": 1, "file.name": "$&" } });
  await get("/things/:all/{id}:cancel", { path: { id: 7 } });
  await get("/search?flag&in={id}", { path: { id: "a&b" }, query: { q: 1 } });
  await get("/#Action=List", { query: { q: 1, constructor: 2 } });
  assert.deepEqual(server.received.map(({ url }) => url), [
    "/v1/1/%24%26.json?key=k",
    "/v1/things/:all/7:cancel?key=k",
    "/v1/search?key=k&flag&in=a%26b&q=1",
    "/v1/?key=k&q=1&constructor=2",
  ]);
});

test("no value can change a URL's origin, its segments or its other parameters", async () => {
  const piece = fc.oneof(
    fc.constantFrom(
      ".",
      "..",
      "/",
      "\\",
      "?",
      "#",
      "&",
      "=",
      ";",
      ",",
      "%",
      "%2e",
      "%2F",
      "%26",
      "@",
      "//other.example",
      "{id}",
      "fixed",
      "fix%65d",
      "&fixed=2",
      " ",
      "\n",
      "\t",
      "",
    ),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const text = fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(""));
  const value = fc.oneof(
    text,
    fc.array(text, { maxLength: 3 }),
    fc.dictionary(text, text, { maxKeys: 2 }),
  );
  const style = (...names: NonNullable<Style["style"]>[]) =>
    fc.record({
      style: fc.constantFrom(...names),
      explode: fc.boolean(),
      allowReserved: fc.boolean(),
    });
  const PATH = "/a/{id}/z";
  const outcomes = { sent: 0, rejected: 0 };

  const property = fc.asyncProperty(
    style("simple", "label", "matrix"),
    value,
    style("form", "spaceDelimited", "pipeDelimited", "deepObject"),
    value,
    async (inPath, id, inQuery, q) => {
      const rules = {
        operations: { [`get ${PATH}`]: { path: { id: inPath }, query: { q: inQuery } } },
      };
      const context = {
        baseURL: "https://shop.example/v1",
        requestInit: { fetch: (url: string) => Response.json(url) },
      };
      const sent = await anyOperations(context, rules).get(PATH, {
        path: { id },
        query: { q, fixed: 1 },
      })
        .catch((error) => assert.match(error.message, /^Cannot put/));
      outcomes[sent ? "sent" : "rejected"]++;
      if (!sent) return;
      const { origin, pathname, searchParams, hash } = new URL(sent as string);
      assert.deepEqual([origin, hash, searchParams.getAll("fixed")], ["https://shop.example", "", [
        "1",
      ]]);
      assert.match(pathname, /^\/v1\/a\/[^/]+\/z$/);
      const own = typeof q === "object" ? Object.keys(q) : [];
      for (const name of searchParams.keys()) {
        assert.ok(["q", "fixed", ...own, ...own.map((key) => `q[${key}]`)].includes(name), name);
      }
    },
  );
  await fc.assert(property, { seed: 9, numRuns: 3000 });
  assert.ok(outcomes.sent > 1500 && outcomes.rejected > 100, JSON.stringify(outcomes));
});
