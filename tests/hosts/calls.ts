// The handler's table, row by row.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { withRequest } from "@hulla/api-request";
import { failureOf } from "#support/send.ts";
import { until } from "#support/server.ts";
import { pause } from "#support/streams.ts";
import { runtimes } from "../../scripts/tools.ts";
import type { Cases } from "./site.ts";

const MASKED = '{"v":1,"error":{"message":"Internal server error"}}';

/** Node's `fetch` is the one that loses an answer to a reset. */
const TWENTY_LARGE_CALLS = `
  const [url, size] = process.argv.slice(1);
  const body = JSON.stringify({ 0: "x".repeat(size) });
  const headers = { "content-type": "application/json" };
  const outcomes = [];
  for (let i = 0; i < 20; i++) {
    outcomes.push(await fetch(url, { method: "POST", body, headers }).then(
      async (answer) => (await answer.json(), answer.status),
      (error) => error.cause?.code ?? error.message,
    ));
  }
  console.log(JSON.stringify(outcomes));`;

export const CALLS: Cases = {
  async "a value, a guard's failure and the context's"({ client }) {
    const value = { text: "é\u2028😀", list: [1, null], __proto__: null };
    assert.deepEqual(await client.call("echo", value), { ...value });
    assert.equal(await withRequest(client, { headers: { "x-user": "ada" } }).call("me"), "ada");
    assert.ok(client.failed.call("me", await failureOf(client.call("me")), 401));
    const banned = withRequest(client, { headers: { "x-banned": "1" } });
    await assert.rejects(banned.call("echo", 1), { name: "CallError", status: 403 });
    await assert.rejects(client.call("conflict"), { name: "CallError", status: 409 });
  },

  async "context gets what the host passes"({ client, passesMore }) {
    assert.equal(await client.call("host"), passesMore ? "127.0.0.1" : "");
  },

  async "several cookies go out, with those of earlier middleware"({ post, setsHeaders }) {
    const { headers } = await post("cookies", "{}", { "x-cookie": "early" });
    assert.deepEqual(headers.getSetCookie(), [...setsHeaders ? ["a=1"] : [], "b=2", "c=3"]);
    assert.match(headers.get("vary")!, setsHeaders ? /^Origin, Cookie/ : /Cookie/);
    assert.equal(headers.get("x-earlier"), setsHeaders ? "kept" : null);
  },

  async "404: a path is looked up exactly, and named"({ post, base, statusAt }) {
    for (const route of ["gone", "__proto__", "%2eecho", "ech%6f", "ECHO"]) {
      const { status, text } = await post(route, "{}");
      assert.equal(status, 404, route);
      assert.ok(JSON.parse(text).error.message.includes(`"${base}/${route}"`), text);
    }
    // Next.js redirects these itself.
    for (const path of [`${base}/echo/`, `${base}//echo`]) {
      assert.ok([404, 308].includes(await statusAt(path)), path);
    }
  },

  async "405, with Allow"({ post }) {
    for (const method of ["GET", "PUT"]) {
      const { status, headers } = await post("echo", method === "GET" ? null : "{}", {}, method);
      assert.deepEqual([status, headers.get("allow")], [405, "POST"]);
    }
  },

  async "415: what a form can send, and a compressed body"({ post, parsesJSON }) {
    for (const type of ["text/plain", "application/x-www-form-urlencoded", "multipart/form-data"]) {
      assert.equal((await post("echo", "{}", { "content-type": type })).status, 415, type);
    }
    // A parser inflates it, or refuses it, first.
    if (parsesJSON) return;
    const { status, text } = await post("echo", gzipSync("{}"), { "content-encoding": "gzip" });
    assert.equal(status, 415);
    assert.match(text, /encoding \\"gzip\\"/);
  },

  async "413 reaches a caller that is still sending"({ origin, base }) {
    const args = [
      "--input-type=module",
      "-e",
      TWENTY_LARGE_CALLS,
      `${origin}${base}/echo`,
      "5000000",
    ];
    const { stdout } = await promisify(execFile)(runtimes()["Node 20"], args);
    assert.deepEqual(JSON.parse(stdout), Array(20).fill(413));
  },

  async "413: a chunked body is answered before its end, and not read for ever"(site) {
    if (site.parsesJSON) return site.skip("its parser reads the body first");
    const wire = site.open(`${site.base}/echo`, "transfer-encoding: chunked");
    const chunk = `40000\r\n${" ".repeat(0x40000)}\r\n`;
    for (let sent = 0; sent < 600 && !wire.isClosed; sent++) {
      wire.write(chunk);
      await pause(20);
    }
    assert.match(wire.received, /^HTTP\/1.1 413/);
    assert.ok(wire.isClosed);
  },

  async "400: not JSON, not by position, or too deep"({ post, parsesJSON }) {
    const nested = (depth: number) => `{"0":${"[".repeat(depth)}${"]".repeat(depth)}}`;
    for (const body of ["", "{", '"{}"']) {
      const { status, text } = await post("echo", body);
      assert.equal(status, 400, body);
      if (!parsesJSON) assert.match(text, /not valid JSON|positions/);
    }
    const causes = [['{"id":1}', /positions/], [nested(128), /128/], [
      nested(40_000),
      /128/,
    ]] as const;
    for (const [body, cause] of causes) {
      const { status, text } = await post("echo", body);
      assert.equal(status, 400);
      assert.match(text, cause);
    }
  },

  async "400: a schema's issues stay under 16 kB"({ post }) {
    const body = JSON.stringify({ 0: { ["k".repeat(1e6)]: Array(20).fill("x") } });
    const { status, text } = await post("lists", body);
    assert.deepEqual([status, JSON.parse(text).error.issues.length], [400, 20]);
    assert.ok(text.length < 16_000, `${text.length} bytes`);
  },

  async "500: no detail, and an async onError has finished by then"({ post, events }) {
    const calls = [
      ["crash", "{}", /hush/],
      ["secret", "{}", /returned an Err; .*fail\(/],
      ...["Response", "Blob", "ReadableStream", "AsyncGenerator"].map((kind) =>
        ["unsendable", `{"0":"${kind}"}`, /would arrive as \{\}; (return|use)/] as const
      ),
    ] as const;
    for (const [route, body, logged] of calls) {
      const { status, text } = await post(route, body);
      assert.deepEqual([status, text], [500, MASKED], body);
      assert.match((await events()).at(-1)!, logged);
    }
    assert.equal((await events()).length, calls.length);
  },

  async "a caller that leaves aborts ctx.signal, and is not reported"(site) {
    if (site.missesLeaving) return site.skip("the host does not notice");
    const wire = site.open(`${site.base}/wait`, "content-length: 2", "{}");
    await site.happened(/started/);
    wire.hangUp();
    await site.happened(/ended/);
    await pause(100);
    assert.deepEqual(await site.events(), ["started", "ended"]);
  },

  async "ctx.signal is aborted when it is first read after that"(site) {
    if (site.missesLeaving) return site.skip("the host does not notice");
    const wire = site.open(`${site.base}/late`, "content-length: 2", "{}");
    await site.happened(/started/);
    wire.hangUp();
    await pause(300);
    await site.client.call("note", site.id, "go");
    assert.equal((await site.happened(/aborted/)).at(-1), "aborted: true");
  },

  async "a caller that leaves in mid-body is not reported"(site) {
    const wire = site.open(`${site.base}/echo`, "content-length: 100");
    await pause(50);
    wire.hangUp();
    await pause(150);
    assert.deepEqual(await site.events(), []);
  },

  async "by nodeListener, no path leads round a check that middleware made"(site) {
    if (!site.byListener) return site.skip("it is not mounted so");
    const paths = [
      "/rpc/app/x/../host",
      "/rpc/app/./host",
      "/rpc/app/%2e/host",
      "/rpc/x/%2E%2e/app/host",
      "/rpc/app\\host",
      "/rpc//app/host",
      "//localhost/rpc/app/host",
      "/rpc/app/host#x",
      "http://localhost/rpc/app/x/../host",
    ];
    for (const path of paths) {
      assert.ok([403, 404].includes(await site.statusAt(path, "x-stranger: 1\r\n")), path);
    }
    for (const host of ["localhost/rpc/app/host?", "localhost/rpc/app/host#"]) {
      assert.ok([400, 404].includes(await site.statusAt("/rpc/gone", `host: ${host}\r\n`)), host);
    }
    assert.equal(await site.statusAt("/rpc/app/host?a=..", "host: not a host\r\n"), 200);
  },

  async "a refused request leaves its connection usable, or closes it"({ open, base }) {
    const wire = open(`${base}/gone`, "content-length: 2", "{}");
    await until(() => wire.received.includes("404"));
    await pause(50);
    wire.write(
      `POST ${base}/echo HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: 12\r\n\r\n{"0":"next"}`,
    );
    await until(() => wire.isClosed || wire.received.includes('"next"'));
  },
};
