// Uploads outside a browser. tests/browser_rpc.ts covers the XMLHttpRequest path.
import assert from "node:assert/strict";
import { test } from "node:test";
import { isNetworkError, type Progress, retry, uploadProgress } from "@hulla/api-request";
import { failureOf, send } from "#support/send.ts";
import { json, listen, serve } from "#support/server.ts";
import { startShelf } from "#support/shelf.ts";

function trackUpload(next?: typeof fetch) {
  const reports: Progress[] = [];
  return { reports, fetch: uploadProgress((now) => reports.push(now), next) };
}

test("uploadProgress sends each kind of body as fetch would, and reports every byte", async (t) => {
  const server = await serve(t);
  const bytes = new TextEncoder().encode("a tea");
  const bodies = [
    "é".repeat(100_000),
    bytes.subarray(2),
    bytes.buffer,
    new Blob(["tea"], { type: "image/png" }),
    new URLSearchParams({ a: "é b" }),
  ];
  for (const body of bodies) {
    const { reports, fetch: watched } = trackUpload();
    const init = { method: "POST", body, headers: { "x-a": "1" } };
    await (await fetch(server.url, init)).text();
    await (await watched(server.url, init)).text();
    const [plain, counted] = server.received.splice(0).map((
      { body, headers },
    ) => [body, headers["content-length"], headers["x-a"]]);
    // Deno's `fetch` never sends Content-Length for a stream.
    assert.deepEqual(counted, [plain![0], "Deno" in globalThis ? undefined : plain![1], "1"]);
    const total = Number(plain![1]);
    assert.deepEqual([reports.at(-1), reports.length], [
      { loaded: total, total },
      Math.ceil(total / 65_536),
    ]);
  }
});

test("uploadProgress reports a total for FormData, and its fields and files arrive", async (t) => {
  const server = await serve(t);
  const form = new FormData();
  form.append("note", "one\ntwo");
  form.append("photo", new File(["tea"], "a.png", { type: "image/png" }));
  const { reports, fetch } = trackUpload();
  await send({ requestInit: { fetch } }, "post", { url: server.url, data: form });
  const { body, headers } = server.last();
  const arrived = await new Response(body, {
    headers: { "content-type": headers["content-type"]! },
  }).formData();
  const photo = arrived.get("photo") as File;
  assert.deepEqual([arrived.get("note"), photo.name, await photo.text()], [
    "one\r\ntwo",
    "a.png",
    "tea",
  ]);
  assert.deepEqual(reports.at(-1), { loaded: body.length, total: body.length });
});

test("uploadProgress reports a remote router's upload", async (t) => {
  const { reports, fetch } = trackUpload();
  const { shelf } = await startShelf(t, {}, { fetch, headers: { "x-user": "ada" } });
  assert.equal(await shelf.call("size", new Blob([new Uint8Array(1e6)])), 1e6);
  assert.ok(reports.length > 15 && reports.every(({ total }) => total === reports.at(-1)!.loaded));
});

test("uploadProgress reports a stream without a total, a Request's body, and nothing for a GET", async (t) => {
  const server = await serve(t);
  const { reports, fetch } = trackUpload();
  await send({ requestInit: { fetch } }, "post", {
    url: server.url,
    body: new Blob(["tea"]).stream(),
  });
  await (await fetch(
    new Request(server.url, { method: "PUT", body: "cake", headers: { "x-a": "1" } }),
  )).text();
  await (await fetch(server.url)).text();
  assert.deepEqual(reports, [{ loaded: 3 }, { loaded: 4, total: 4 }]);
  assert.deepEqual(
    server.received.map(({ method, body, headers }) => [method, body, headers["x-a"]]),
    [["POST", "tea", undefined], ["PUT", "cake", "1"], ["GET", "", undefined]],
  );
});

test("inside retry, upload progress restarts with each attempt", async (t) => {
  const server = await serve(t, (res, _, count) => json(res, count, count === 1 ? 503 : 200));
  const { reports, fetch } = trackUpload();
  const requestInit = { fetch: retry({ delay: 0 }, fetch) };
  assert.equal(await send({ requestInit }, "put", { url: server.url, body: "tea" }), 2);
  assert.deepEqual(reports, [{ loaded: 3, total: 3 }, { loaded: 3, total: 3 }]);
});

test("an upload rejects as with fetch on an abort, a callback's error and a network error", async (t) => {
  const server = await serve(t);
  const upload = (url: string, onProgress: () => void, signal?: AbortSignal) =>
    failureOf(
      send({ signal, requestInit: { fetch: uploadProgress(onProgress) } }, "post", {
        url,
        body: new Uint8Array(1e6),
      }),
    );
  const controller = new AbortController();
  assert.equal(
    await upload(server.url, () => controller.abort("Enough"), controller.signal),
    "Enough",
  );
  const own = new RangeError("Too slow");
  assert.equal(
    await upload(server.url, () => {
      throw own;
    }),
    own,
  );
  const closed = await listen(() => {});
  await closed.close();
  assert.ok(isNetworkError(await upload(closed.url, () => {})));
});

test("an uploaded stream's chunks must be bytes or text", async (t) => {
  const server = await serve(t);
  const upload = (...chunks: unknown[]) => {
    const body = new ReadableStream({
      start(controller) {
        for (const chunk of chunks) controller.enqueue(chunk);
        controller.close();
      },
    });
    return send({ requestInit: { fetch: trackUpload().fetch } }, "post", { url: server.url, body });
  };
  await upload("a", Uint8Array.of(98).buffer, new DataView(Uint8Array.of(0, 99).buffer, 1));
  assert.equal(server.last().body, "abc");
  await assert.rejects(upload({}), /neither bytes nor text/);
});
