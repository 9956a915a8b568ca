// `deno task soak`. Too slow for the quick tests; every loop in it is bounded.
import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { test } from "node:test";
import { api } from "@hulla/api";
import { maxSize, progress, request, resolve, retry, rq } from "@hulla/api-request";
import { remote, serve as serveRouters } from "@hulla/api-rpc";
import { growthOver, MB } from "#support/heap.ts";
import { dial, host, postHead } from "#support/host.ts";
import { until } from "#support/server.ts";
import { users } from "#support/users.ts";
import { serve } from "../examples/loopback.ts";

const GB = 2 ** 30;
const options = { timeout: 600_000 };

function start(t: { after(fn: () => unknown): void }, handler: Parameters<typeof serve>[0]) {
  const server = serve(handler);
  t.after(server[Symbol.asyncDispose]);
  return api({
    context: { baseURL: server.url },
    methods: (ctx) => ({ request: request(ctx) }),
  });
}

test(
  "100,000 calls on one signal, with timeouts and retries, leave the heap flat",
  options,
  async (t) => {
    let served = 0;
    const a = start(t, () => Response.json(1, { status: ++served % 50 ? 200 : 503 }));
    const { signal } = new AbortController();
    const config = { timeout: 60_000, fetch: retry({ limit: 9, delay: 0, timeout: 60_000 }) };
    const source = (id: number) => rq({ url: "/:id", params: { id }, ...config });
    const router = a.router({
      name: "soak",
      routes: [a.request.get("one", source, resolve<number>)],
    });
    const { get } = router.with({ signal });
    const calls = (count: number) =>
      Promise.all(Array.from({ length: 20 }, async () => {
        for (let i = 0; i < count / 20; i++) assert.equal(await get("one", i), 1);
      }));

    const growth = await growthOver(100, () => calls(1000));
    console.log(`The heap grew by ${(growth / MB).toFixed(2)} MB over ${served} requests`);
    assert.ok(served > 111_000, "some calls were retried");
    assert.ok(growth < MB, "less than about 10 bytes a call");
    assert.equal(getEventListeners(signal, "abort").length, 0);
  },
);

test("1 GB goes up, and 1 GB comes down, in constant memory", options, async (t) => {
  const before = Deno.memoryUsage().rss;
  let peak = before;
  const gigabyte = () => {
    let sent = 0;
    return new ReadableStream({
      pull(controller) {
        // Fresh, touched memory: whoever kept the chunks would show up in the resident size.
        controller.enqueue(new Uint8Array(MB / 16).fill(1));
        if ((sent += MB / 16) % MB === 0) peak = Math.max(peak, Deno.memoryUsage().rss);
        if (sent === GB) controller.close();
      },
    });
  };
  const sizeOf = async (body: ReadableStream<Uint8Array>) => {
    let size = 0;
    for await (const chunk of body) size += chunk.length;
    return size;
  };
  const a = start(
    t,
    async ({ body }) => body ? Response.json(await sizeOf(body)) : new Response(gigabyte()),
  );
  let loaded = 0;
  const fetch = retry({}, maxSize(GB, progress((now) => loaded = now.loaded)));
  const files = a.router({
    name: "soak",
    routes: [
      a.request.put("file", () => ({ url: "/", data: gigabyte(), fetch }), resolve<number>),
      a.request.get("file", { url: "/", fetch }),
    ],
  });

  assert.equal(await files.put("file"), GB);
  assert.equal(await sizeOf((await files.get("file")).body!), GB);
  assert.equal(loaded, GB);
  console.log(
    `Resident memory, the server's included, rose by ${Math.round((peak - before) / MB)} MB`,
  );
  assert.ok(peak - before < GB / 4);
});

test(
  "100,000 served calls, some aborted or oversized, leave the heap flat and the server answering",
  options,
  async (t) => {
    const errors: unknown[] = [];
    const context = (request: Request) => ({ user: request.headers.get("x-user") });
    const handler = serveRouters({
      prefix: "",
      routers: [users],
      context,
      maxBytes: 1000,
      onError: (error) => errors.push(error),
    });
    const statuses: Record<number, number> = {};
    const url = await host(t, async (request) => {
      const answer = await handler(request);
      statuses[answer.status] = (statuses[answer.status] ?? 0) + 1;
      return answer;
    });
    const client = api({ context: { baseURL: url } }).router({
      name: "users",
      routes: remote<typeof users>(),
    });

    const abortInMidBody = async () => {
      const wire = dial(url);
      wire.write(`${postHead("/users/byId", "content-length: 500\r\nexpect: 100-continue")}{"0":"`);
      await until(() => wire.received.includes("100 Continue"));
      wire.hangUp();
    };
    const call = async (index: number) => {
      if (index % 100 === 0) await abortInMidBody();
      else if (index % 100 === 1) {
        await assert.rejects(client.call("byId", "x".repeat(2000)), {
          status: 413,
        });
      } else assert.deepEqual(await client.call("byId", `${index}`), { id: `${index}` });
    };
    const calls = (count: number) => {
      let next = 0;
      return Promise.all(Array.from({ length: 64 }, async () => {
        while (next < count) await call(next++);
      }));
    };

    const growth = await growthOver(100, () => calls(1000));
    console.log(`The heap grew by ${(growth / MB).toFixed(2)} MB`);
    assert.deepEqual([statuses, errors], [{ 200: 107_800, 400: 1100, 413: 1100 }, []]);
    assert.ok(growth < MB, "less than about 10 bytes a call");
    assert.deepEqual(await client.call("byId", "last"), { id: "last" });
  },
);
