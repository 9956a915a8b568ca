// The real npm client, against a registry on loopback.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { test } from "node:test";
import { promisify } from "node:util";
import { folderWith } from "#support/generated.ts";
import { serve } from "../examples/loopback.ts";

test("publishing skips a version that is there, and stops if the registry cannot say", {
  timeout: 120_000,
}, async (t) => {
  const name = "@example/thing";
  const stored = { name, "versions": {}, "dist-tags": {} };
  let [uploads, isDown] = [0, false];
  await using registry = serve(async (request) => {
    if (isDown) return new Response(null, { status: 403 });
    if (request.method !== "PUT") {
      return uploads ? Response.json(stored) : new Response("{}", { status: 404 });
    }
    const sent = await request.json();
    uploads++;
    Object.assign(stored.versions, sent.versions);
    Object.assign(stored["dist-tags"], sent["dist-tags"]);
    return Response.json({ ok: true });
  });

  // In a process of its own, since it blocks while the registry must answer.
  async function publish(version: string) {
    const folder = folderWith(t, {
      "package.json": { name, version },
      ".npmrc": `${registry.url.slice("http:".length)}/:_authToken=none`,
    });
    const program = `import { publish } from "./scripts/publish_npm.ts";
      console.log(publish(${JSON.stringify({ name, version })}, ${JSON.stringify(folder)}));`;
    const inherited = Object.entries(Deno.env.toObject()).filter(([key]) =>
      !/^npm_config_/i.test(key)
    );
    const env = {
      ...Object.fromEntries(inherited),
      NO_COLOR: "1",
      npm_config_registry: registry.url,
      npm_config_update_notifier: "false",
    };
    return (await promisify(execFile)(Deno.execPath(), [
      "eval",
      "--node-modules-dir=manual",
      program,
    ], { env })).stdout.trim();
  }

  assert.deepEqual([await publish("1.0.0"), await publish("1.0.0"), await publish("1.1.0-rc.1")], [
    "true",
    "false",
    "true",
  ]);
  assert.deepEqual(stored["dist-tags"], { latest: "1.0.0", next: "1.1.0-rc.1" });
  isDown = true;
  await assert.rejects(publish("2.0.0"), /Cannot run npm view/);
  assert.equal(uploads, 2);
});
