import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parseURL, parseUrl, type RequestTarget } from "@hulla/api-request";
import { send } from "#support/send.ts";
import { serve } from "#support/server.ts";

const href = (url: RequestTarget, baseURL?: string | URL) =>
  parseURL(url, { method: "get", route: "it", baseURL }).href;

const BASE_URL_CASES = [
  ["", "/orders", "/orders"],
  ["/", "orders", "/orders"],
  ["/v1", "orders", "/v1/orders"],
  ["/v1//", "//orders/", "/v1/orders/"],
  ["/v1", "", "/v1"],
  ["/v1", "/", "/v1/"],
  ["/v1", "?a=1", "/v1?a=1"],
  ["/v1?key=k", "/orders?a=1#top", "/v1/orders?key=k&a=1"],
  ["/v1", "//other.example/x", "/v1/other.example/x"],
  ["", "\\\t/other.example/x", "/other.example/x"],
  ["", "@other.example", "/@other.example"],
  ["/v1", "things:batchGet", "/v1/things:batchGet"],
  ["/v1", "report.json", "/v1/report.json"],
  ["/v1", "/go?to=https://other.example", "/v1/go?to=https://other.example"],
] as const;

test("a URL is appended to baseURL, which keeps its path and query string", async (t) => {
  const server = await serve(t);
  for (const [base, url, expected] of BASE_URL_CASES) {
    await send({ baseURL: server.url + base }, "get", url);
    assert.equal(server.last().url, expected, `${base} and ${url}`);
  }
  await send({ baseURL: new URL("/v2", server.url) }, "get", "x");
  assert.equal(server.last().url, "/v2/x");
});

test("an absolute URL string is used unchanged on the base's origin, and rejected on another", async (t) => {
  const [server, other] = [await serve(t), await serve(t)];
  const ctx = { baseURL: `${server.url}/v1?key=k` };
  await send(ctx, "get", `${server.url.toUpperCase()}/next?page=2&flag`);
  assert.equal(server.last().url, "/next?page=2&flag");
  await assert.rejects(send(ctx, "get", other.url), /^TypeError: Invalid URL.*origin of baseURL/);
  assert.equal(other.received.length, 0);
});

test("origins are compared after parsing", () => {
  const base = "https://shop.example/v1";
  assert.equal(href("HTTPS://SHOP.example:443/x", base), "https://shop.example/x");
  const otherOrigins = [
    "https://shop.example.other.example/v1",
    "https://shop.example@other.example/v1",
    "https://shop.example:8443/v1",
    "http://shop.example/v1",
  ];
  for (const url of otherOrigins) assert.throws(() => href(url, base), /origin of baseURL/, url);
  assert.throws(() => href("other://host/x", "app://host"), /origin of baseURL/);
});

test("a URL or a Request can target any origin, but default headers only go to the base's", async (t) => {
  const [server, other] = [await serve(t), await serve(t)];
  const ctx = { baseURL: server.url, requestInit: { headers: { authorization: "secret" } } };
  await send(ctx, "get", new URL(other.url));
  await send(ctx, "get", new Request(other.url, { headers: { "x-own": "1" } }));
  await send(ctx, "get", { url: new URL(other.url), headers: { "x-own": "2" }, params: { a: 1 } });
  assert.deepEqual(
    other.received.map(({ url, headers }) => [url, headers.authorization, headers["x-own"]]),
    [["/", undefined, undefined], ["/", undefined, "1"], ["/?a=1", undefined, "2"]],
  );
  await send(ctx, "get", new URL(server.url));
  assert.equal(server.last().headers.authorization, "secret");
});

test("a host with no scheme gets https, or http on loopback", async (t) => {
  const cases = {
    "shop.example/orders": "https://shop.example/orders",
    "shop.example:8443?a=1": "https://shop.example:8443/?a=1",
    "orders:8080/x": "https://orders:8080/x",
    "bücher.example": "https://xn--bcher-kva.example/",
    "localhost": "http://localhost/",
    "localhost:3000/x": "http://localhost:3000/x",
    "app.localhost/x": "http://app.localhost/x",
    "127.0.0.2/x": "http://127.0.0.2/x",
    "[::1]:3000/x": "http://[::1]:3000/x",
    "localhost.example/x": "https://localhost.example/x",
    "127.0.0.1.example/x": "https://127.0.0.1.example/x",
  };
  for (const [url, expected] of Object.entries(cases)) assert.equal(href(url), expected);
  assert.equal(href("/x", "shop.example/v1"), "https://shop.example/v1/x");

  const server = await serve(t);
  await send({ baseURL: server.url.replace("http://", "") + "/v1" }, "get", "x");
  assert.equal(server.last().url, "/v1/x");
});

test("without a location, a relative URL is passed to a custom fetch as a string", async () => {
  const requestInit = {
    headers: { "x-a": "1" },
    fetch: (url: string, init: RequestInit) =>
      Response.json([url, new Headers(init.headers).get("x-a")]),
  };
  assert.deepEqual(await send({ requestInit }, "get", "/orders?a=1"), ["/orders?a=1", "1"]);
  assert.deepEqual(await send({ requestInit, baseURL: "/api" }, "get", "x"), ["/api/x", "1"]);
  assert.deepEqual(await send({ requestInit, baseURL: "/" }, "get", "//x"), ["/x", "1"]);
  await assert.rejects(send({ requestInit }, "get", "not-a-url!x"), /^TypeError: Invalid URL/);
  await assert.rejects(send({}, "get", "/orders"), /Invalid URL "\/orders".*relative/);
});

test("a relative URL or baseURL resolves against location", (t) => {
  const original = Object.getOwnPropertyDescriptor(globalThis, "location");
  t.after(() => {
    Reflect.deleteProperty(globalThis, "location");
    if (original) Object.defineProperty(globalThis, "location", original);
  });
  const value = new URL("https://shop.example/app/page");
  Object.defineProperty(globalThis, "location", { value, configurable: true });
  assert.equal(href("/orders"), "https://shop.example/orders");
  assert.equal(href("orders/7"), "https://shop.example/app/orders/7");
  assert.equal(href("./data.json"), "https://shop.example/app/data.json");
  assert.equal(href("orders", "/api"), "https://shop.example/api/orders");
  assert.equal(href("https://shop.example/next", "/api"), "https://shop.example/next");
  assert.throws(() => href("not-a-url!x"), /^TypeError: Invalid URL/);
});

test("an invalid URL throws an error that names the route without leaking secrets", () => {
  for (const url of ["not-a-url!x", "https://", "https://u:secret@bad host/?k=secret"]) {
    assert.throws(() => href(url), (error: Error) => {
      assert.match(`${error}`, /^TypeError: Invalid URL .*route "it"/);
      assert.doesNotMatch(error.message, /secret/);
      return true;
    });
  }
  assert.throws(() => href("/x", "not-a-url!x"), /Invalid URL "not-a-url!x\/x"/);
  for (const req of [undefined, null, 7, {}]) {
    assert.throws(() => href(req as never, "shop.example"), /Invalid URL.*not a string or a URL/);
  }
  assert.equal(parseUrl, parseURL);
});

test("joining baseURL and a path matches new URL(), with or without the fast path", async () => {
  const concatenated = (...pieces: string[]) =>
    fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((each) => each.join(""));
  const hosts = concatenated("a", "b.", "A", "-", "1", "1.", "0x", "xn--", "é").map((name) =>
    `${name}z`
  );
  const ports = fc.constantFrom("", "", ":443", ":0443", ":3000", ":59999", ":65536");
  const origins = fc.tuple(fc.oneof(hosts, fc.constantFrom("127.0.0.1", "127.1")), ports).map((
    parts,
  ) => parts.join(""));
  const segments = concatenated(
    "/a",
    "/b",
    "/1",
    "/.",
    ".",
    "/%2e",
    "%20",
    ",",
    "-",
    " ",
    "é",
    "'",
  );
  const queries = fc.oneof(
    fc.constant(""),
    concatenated("a", "=", "&", "%", "'", " ").map((q) => `?x${q}`),
  );
  const fetch = (url: string) => Response.json(url);
  const property = fc.asyncProperty(
    origins,
    segments,
    segments,
    queries,
    async (host, base, path, query) => {
      const [baseURL, url] = [`https://${host}/v${base}1`, `/p${path}1${query}`];
      const sent = await send({ baseURL, requestInit: { fetch } }, "get", url).catch(() =>
        "rejected"
      );
      assert.equal(sent, URL.canParse(baseURL + url) ? new URL(baseURL + url).href : "rejected");
    },
  );
  await fc.assert(property, { seed: 18, numRuns: 2000 });
});
