// The ways in which batches go wrong on a real host.
import assert from "node:assert/strict";
import { retry, withRequest } from "@hulla/api-request";
import { batch } from "@hulla/api-rpc";
import type { Cases, Site } from "./site.ts";

const CHANGE = { path: "app/change", body: "{}" };
const postBatch = ({ post }: Site, calls: unknown, headers = {}) =>
  post("../$batch", JSON.stringify({ calls }), headers);
const statusesIn = (text: string) =>
  JSON.parse(text).answers.map(({ status }: { status: number }) => status);

/** A `batch`, and the last segment of each request that it sends. */
function counted() {
  const sent: string[] = [];
  return {
    sent,
    batched: batch(
      {},
      (url: string, init) => (sent.push(url.split("/").at(-1)!), fetch(url, init)),
    ),
  };
}

export const BATCHES: Cases = {
  async "a batch is bounded, and a longer or a larger one runs nothing"(site) {
    const long = await postBatch(site, Array(6).fill(CHANGE));
    assert.deepEqual([long.status, /maxBatch is 5/.test(long.text)], [400, true]);
    const large = await postBatch(site, [CHANGE, { path: "app/echo", body: " ".repeat(2 ** 20) }]);
    assert.deepEqual([large.status, await site.events()], [413, []]);
  },

  async "no batch is nested in another"(site) {
    const body = JSON.stringify({ calls: [CHANGE] });
    const { text } = await postBatch(
      site,
      ["$batch", "app/../$batch"].map((path) => ({ path, body })),
    );
    assert.deepEqual(statusesIn(text), [404, 404]);
    assert.equal((await postBatch(site, [{ calls: [CHANGE] }])).status, 400);
    assert.deepEqual(await site.events(), []);
  },

  async "a call smuggles no method, header or path, and passes no limit"(site) {
    for (const more of [{ method: "GET" }, { headers: { "x-user": "ada" } }]) {
      assert.equal(
        (await postBatch(site, [CHANGE, { path: "app/me", body: "{}", ...more }])).status,
        400,
      );
    }
    const paths = [
      "/app/change",
      "app/x/../change",
      "app/change?a",
      "app/ch%61nge",
      `${site.origin}${site.base}/change`,
    ];
    const { text } = await postBatch(site, paths.map((path) => ({ path, body: "{}" })));
    assert.deepEqual(statusesIn(text), [404, 404, 404, 404, 404]);
    const limited = await postBatch(site, [{
      path: "app/small",
      body: `{"0":"${"x".repeat(20)}"}`,
    }]);
    assert.deepEqual(statusesIn(limited.text), [413]);
    assert.equal((await postBatch(site, [CHANGE], { "content-type": "text/plain" })).status, 415);
    assert.deepEqual(await site.events(), []);
  },

  async "one failure fails no other call, and each answer goes to its own caller"(site) {
    const { sent, batched } = counted();
    const client = withRequest(site.client, { fetch: batched });
    const calls = [
      client.call("late").then(() => "late"),
      client.call("crash"),
      client.call("echo", "quick"),
      client.call("me"),
      client.call("note", site.id, "go").then(() => "noted"),
    ];
    const outcomes = await Promise.all(calls.map((call) => call.catch(({ status }) => status)));
    assert.deepEqual([outcomes, sent], [["late", 500, "quick", 401, "noted"], ["$batch"]]);
  },

  async "two users' calls share no request"({ client }) {
    const { sent, batched } = counted();
    const names = ["ada", "bob", "bob", "ada"];
    const as = (user: string) =>
      withRequest(client, { fetch: batched, headers: { "x-user": user } }).call("me");
    assert.deepEqual([await Promise.all(names.map(as)), sent], [names, ["$batch", "$batch"]]);
  },

  async "retry, round batch or inside it, repeats no call that succeeded"(site) {
    const options = { methods: ["POST"], delay: 0, limit: 1 };
    for (const fetch of [retry(options, batch()), batch({}, retry(options))]) {
      const client = withRequest(site.client, { fetch });
      await Promise.allSettled([client.call("change"), client.call("crash")]);
    }
    const reported = "reported: Error: hush";
    assert.deepEqual(await site.events(), ["changed", reported, reported, "changed", reported]);
  },
};
