// The ways in which streams go wrong on a real host.
import assert from "node:assert/strict";
import { connect } from "node:net";
import { failureOf } from "#support/send.ts";
import { until } from "#support/server.ts";
import { collect, pause } from "#support/streams.ts";
import type { Cases, Site } from "./site.ts";

/** Checks that the signal fired and then the generator was closed, and that nothing was reported. */
async function assertCleanedUp(site: Site) {
  await site.happened(/closed/);
  await pause(50);
  const seen = (await site.events()).filter((event) => /aborted|closed|reported/.test(event));
  assert.deepEqual(seen, ["aborted", "closed"]);
}

export const STREAMS: Cases = {
  async "items that are empty, or look like the framing, arrive as they are"({ client }) {
    const items = [null, "", {}, "data: x\n\n", ":\r", { v: 1, done: true }, "😀".repeat(40_000)];
    assert.deepEqual(await collect(await client.stream("items", items)), items);
  },

  async "no item is lost at the end, or before an error"({ client, events }) {
    for (const how of ["end", "fail", "crash"] as const) {
      let count = 0;
      const reading = (async () => {
        for await (const n of await client.stream("burst", how)) assert.equal(n, count++);
      })();
      if (how === "end") await reading;
      else {assert.equal(
          Reflect.get(await failureOf(reading), "status"),
          how === "fail" ? 409 : 500,
        );}
      assert.equal(count, 5000);
    }
    assert.deepEqual(await events(), ["reported: Error: hush"]);
  },

  async "406 for a client that asks for JSON alone"({ post }) {
    assert.equal((await post("items", '{"0":[]}', { accept: "application/json" })).status, 406);
  },

  async "headers go out before any item, and each item before the next, whatever compresses"(site) {
    const stream = await site.client.stream("stepped", false);
    for (const n of [1, 2]) {
      await site.client.call("note", site.id, `item ${n}`);
      assert.equal((await stream.next()).value, n);
    }
    await stream.return();
  },

  async "a quiet stream gets a comment every 5 s, and outlives Bun's 10"(site) {
    const wire = site.open(
      `${site.base}/stepped`,
      "accept-encoding: gzip\r\ncontent-length: 11",
      '{"0":false}',
    );
    await until(() => wire.isClosed || wire.received.split(":\n\n").length > 4, 25_000);
    await site.client.call("note", site.id, "item 1");
    await until(() => wire.received.includes('data: {"v":1,"value":1}'));
  },

  async "a caller that leaves before the headers"(site) {
    const wire = site.open(`${site.base}/stepped`, "content-length: 10", '{"0":true}');
    await site.happened(/opening/);
    wire.hangUp();
    if (!site.missesLeaving) await site.happened(/aborted/);
    await site.client.call("note", site.id, "open");
    await assertCleanedUp(site);
  },

  async "a caller that leaves before the first item"(site) {
    await (await site.client.stream("stepped", false)).return();
    await assertCleanedUp(site);
  },

  async "a caller that leaves while the generator waits, and no ping or write harms the host"(
    site,
  ) {
    const stream = await site.client.stream("stepped", false);
    await site.client.call("note", site.id, "item 1");
    await stream.next();
    await stream.return();
    await site.client.call("note", site.id, "item 2");
    await assertCleanedUp(site);
    await pause(5500);
    assert.equal(await site.client.call("echo", "alive"), "alive");
  },

  async "a caller that does not read holds the generator back, and closes it by leaving"(site) {
    const socket = connect(Number(new URL(site.origin).port), "127.0.0.1").pause().on(
      "error",
      () => {},
    );
    try {
      socket.write(
        `POST ${site.base}/flood HTTP/1.1\r\nhost: localhost\r\nx-id: ${site.id}\r\ncontent-type: application/json\r\ncontent-length: 2\r\n\r\n{}`,
      );
      await site.happened(/made/);
      await pause(2000);
      const [made] = await site.events();
      // Of 200 MB, no more than the sockets' buffers hold.
      assert.ok(Number(made!.split(" ")[1]) < 3000, made);
    } finally {
      socket.destroy();
    }
    assert.doesNotMatch((await site.happened(/closed/)).join(), /reported/);
  },
};
