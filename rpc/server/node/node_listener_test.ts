// Backpressure and errors. tests/hosts runs the full suite through it, in Express and Fastify too.
import assert from "node:assert/strict";
import { connect } from "node:net";
import { test } from "node:test";
import { nodeListener } from "@hulla/api-rpc";
import { listen, type Owner, until } from "#support/server.ts";
import { pause } from "#support/streams.ts";

// Deno and Bun have their own servers, and only emulate `node:http`.
const ON_NODE = { skip: "Deno" in globalThis || "Bun" in globalThis };

async function connectTo(t: Owner, handler: (request: Request) => Response | Promise<Response>) {
  const server = await listen(nodeListener(handler));
  const socket = connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => {});
  t.after(() => (socket.destroy(), server.close()));
  return socket;
}

test(
  "a slow client applies backpressure to the response body, and a disconnect cancels it",
  ON_NODE,
  async (t) => {
    let [pulls, isCancelled] = [0, false];
    let signal!: AbortSignal;
    const body = new ReadableStream({
      pull: (controller) =>
        ++pulls < 4096 ? controller.enqueue(new Uint8Array(65_536)) : controller.close(),
      cancel: () => void (isCancelled = true),
    });
    const socket = await connectTo(t, (request) => (signal = request.signal, new Response(body)));
    socket.pause().write("GET / HTTP/1.1\r\nhost: localhost\r\n\r\n");
    await until(() => pulls > 1);
    await pause(200);
    assert.ok(pulls < 1000, `${pulls} chunks were produced`);
    socket.destroy();
    await until(() => isCancelled && signal.aborted);
  },
);

test(
  "a handler that does not read the request body applies backpressure to the client",
  ON_NODE,
  async (t) => {
    let reader!: ReadableStreamDefaultReader<Uint8Array>;
    const socket = await connectTo(
      t,
      (request) => (reader = request.body!.getReader(), new Promise(() => {})),
    );
    const size = 2 ** 26;
    let isSent = false;
    socket.write(`POST / HTTP/1.1\r\nhost: localhost\r\ncontent-length: ${size}\r\n\r\n`);
    socket.write(new Uint8Array(size), () => isSent = true);
    await until(() => reader);
    await pause(200);
    assert.equal(isSent, false);
    let read = 0;
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      read += step.value.length;
    }
    assert.equal(read, size);
  },
);

test("a handler that throws is a logged 500, and a cookie makes a response no-store", async (t) => {
  const { error } = console;
  t.after(() => console.error = error);
  const logged: unknown[] = [];
  console.error = (_, thrown) => logged.push(thrown.message);
  const listener = nodeListener(({ url }) =>
    url.endsWith("/throw")
      ? assert.fail("Broken")
      : new Response("x", { headers: { "cache-control": "public" } })
  );
  const server = await listen((req, res) => listener(req, res.setHeader("set-cookie", "a=1")));
  t.after(server.close);
  const [broken, fine] = [await fetch(`${server.url}/throw`), await fetch(server.url)];
  assert.deepEqual([broken.status, logged], [500, ["Broken"]]);
  assert.doesNotMatch(await broken.text(), /Broken/);
  assert.deepEqual([await fine.text(), fine.headers.get("cache-control")], ["x", "no-store"]);
});
