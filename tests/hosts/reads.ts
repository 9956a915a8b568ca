// The ways in which a cacheable read goes wrong on a real host.
import assert from "node:assert/strict";
import type { Cases } from "./site.ts";

export const READS: Cases = {
  async "a get's arguments arrive as they were, and long ones meet no 431"({ client }) {
    for (const text of ["a+b c&args=1#%41'/?é😀", "", "'".repeat(600), "é".repeat(20_000)]) {
      assert.deepEqual(await client.get("read", { text }), { text });
    }
  },

  async "a link runs no endpoint that is not a get"({ ask, events }) {
    for (const method of ["GET", "HEAD"]) {
      for (
        const path of ["change", "change?args={}", "upload?args={}", "items?args={}", "../$batch"]
      ) {
        const { status, headers } = await ask(path, { method });
        assert.deepEqual([status, headers.get("allow"), headers.get("cache-control")], [
          405,
          "POST",
          "no-store",
        ], path);
      }
    }
    assert.deepEqual(await events(), []);
  },

  async "a get answers HEAD, and a POST as an old page sends it"({ ask, post }) {
    const [get, head] = [await ask("plans"), await ask("plans", { method: "HEAD" })];
    assert.deepEqual([head.status, head.text, head.headers.get("etag")], [
      200,
      "",
      get.headers.get("etag"),
    ]);
    assert.equal((await post("plans", "{}", { accept: "application/json" })).text, get.text);
    assert.equal((await post("plans", "{}", {}, "PUT")).headers.get("allow"), "GET, HEAD, POST");
  },

  async "one user's answer is not kept for another"({ ask }) {
    const as = (user: string, more = {}) => ask("mine", { headers: { "x-user": user, ...more } });
    const { headers } = await as("ada");
    assert.equal(headers.get("cache-control"), "private, max-age=60");
    assert.match(headers.get("vary")!, /Cookie, Authorization/);
    const revalidating = { "if-none-match": headers.get("etag")! };
    assert.equal((await as("bob", revalidating)).text, '{"v":1,"value":"bob"}');
    const stranger = await ask("mine", { headers: revalidating });
    assert.deepEqual([stranger.status, stranger.headers.get("cache-control")], [401, "no-store"]);
  },

  async "a public answer is not kept if middleware says so, or sets a cookie early or late"(
    { ask, setsHeaders },
  ) {
    assert.equal((await ask("plans")).headers.get("cache-control"), "public, max-age=60");
    if (!setsHeaders) return;
    for (const policy of ["no-store", "private, max-age=0"]) {
      assert.equal(
        (await ask("plans", { headers: { "x-policy": policy } })).headers.get("cache-control"),
        policy,
      );
    }
    for (const when of ["early", "late"]) {
      const { headers } = await ask("plans", { headers: { "x-cookie": when } });
      assert.deepEqual([headers.getSetCookie().length, headers.get("cache-control")], [
        1,
        "no-store",
      ], when);
    }
  },

  async "If-None-Match may be a list, weak or *"({ ask }) {
    const tag = (await ask("plans")).headers.get("etag")!.replace("W/", "");
    const answerTo = (given: string) => ask("plans", { headers: { "if-none-match": given } });
    for (const given of [tag, `W/${tag}`, `"a,b", W/"c" ,${tag}`, "*"]) {
      const { status, text, headers } = await answerTo(given);
      assert.deepEqual([status, text, headers.get("cache-control")], [
        304,
        "",
        "public, max-age=60",
      ], given);
      assert.deepEqual([headers.get("etag")!.endsWith(tag), headers.get("content-type")], [
        true,
        null,
      ]);
    }
    for (const given of ['"other"', '"*"', tag.slice(1, -1), `${tag.slice(0, -2)}"`]) {
      assert.equal((await answerTo(given)).status, 200, given);
    }
  },
};
