import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { maxSize, type Progress, progress, retry } from "@hulla/api-request";
import { send } from "#support/send.ts";
import { flood, IF_CANCEL_HANGS_UP, serve, until } from "#support/server.ts";

const big = JSON.stringify("x".repeat(99_998));

test("progress reports each chunk as it arrives, with the total if it is known", async (t) => {
  const seen: Progress[] = [];
  const server = await serve(t, async (res, { url }) => {
    res.writeHead(200, url === "/sized" ? { "content-length": "6" } : {}).write("[1,");
    await until(() => seen.length);
    res.end("22]");
  });
  const ctx = { baseURL: server.url, requestInit: { fetch: progress((p) => seen.push(p)) } };
  assert.deepEqual(await send(ctx, "get", "/sized"), [1, 22]);
  assert.deepEqual(seen.splice(0), [{ loaded: 3, total: 6 }, { loaded: 6, total: 6 }]);
  await send(ctx, "get", "/chunked");
  assert.deepEqual(seen, [{ loaded: 3 }, { loaded: 6 }]);
});

test("progress and maxSize measure a compressed body after decompression", async (t) => {
  const body = gzipSync(big);
  const headers = { "content-encoding": "gzip", "content-length": body.length };
  const server = await serve(t, (res) => res.writeHead(200, headers).end(body));
  const seen: Progress[] = [];
  await send({}, "get", { url: server.url, fetch: progress((p) => seen.push(p)) });
  assert.deepEqual(seen.at(-1), { loaded: 100_000 });
  await assert.rejects(send({}, "get", { url: server.url, fetch: maxSize(5000) }), RangeError);
});

test("maxSize allows exactly the limit, and rejects one byte more", async (t) => {
  const server = await serve(t, (res) => res.write(big, () => res.end()));
  assert.equal(await send({}, "get", { url: server.url, fetch: maxSize(1e5) }), JSON.parse(big));
  await assert.rejects(
    send({}, "get", { url: server.url, fetch: maxSize(1e5 - 1) }),
    /99999 bytes/,
  );
  assert.throws(() => maxSize(NaN), /Cannot limit bodies to NaN bytes/);
});

test(
  "maxSize closes the connection for a large Content-Length, and for an endless body",
  IF_CANCEL_HANGS_UP,
  async (t) => {
    const server = await serve(t, (res, { url }) => {
      if (url === "/endless") flood(res);
      else res.writeHead(200, { "content-length": "1000000" }).write("[");
    });
    for (const path of ["/announced", "/endless"]) {
      await assert.rejects(
        send({}, "get", { url: server.url + path, fetch: maxSize(10) }),
        RangeError,
      );
      await server.last().closed;
    }
  },
);

test("maxSize does not trust a small Content-Length", async () => {
  const liar = () => new Response(big, { headers: { "content-length": "2" } });
  await assert.rejects(send({}, "get", { url: "/", fetch: maxSize(10, liar) }), RangeError);
});

test("nested wrappers preserve a response's properties, and handle one with no body", async (t) => {
  const server = await serve(t, (res, { url, method }) => {
    if (url === "/from") res.writeHead(302, { location: "/201" }).end();
    else if (method === "HEAD") res.writeHead(200, { "content-length": "1000000" }).end();
    else res.writeHead(Number(url.slice(1)), { "x-a": "1" }).end(url.endsWith("4") ? "" : "ok");
  });
  const wrapped = retry({}, progress(() => {}, maxSize(10)));
  const original = await wrapped(`${server.url}/from`);
  for (const each of [original.clone(), original]) {
    assert.deepEqual(
      [each.status, each.ok, each.url, each.redirected, each.headers.get("x-a"), await each.text()],
      [201, true, `${server.url}/201`, true, "1", "ok"],
    );
  }
  for (const status of [204, 304, 999]) {
    const res = await wrapped(`${server.url}/${status}`);
    await res.text();
    assert.equal(res.status, status);
  }
  assert.equal((await wrapped(server.url, { method: "head" })).status, 200);
});
