// Output schemas and wraps on a real host, in each form that a call can take.
import assert from "node:assert/strict";
import { withRequest } from "@hulla/api-request";
import { batch } from "@hulla/api-rpc";
import { collect } from "#support/streams.ts";
import type { Cases, Site } from "./site.ts";

type Outcome = "ok" | "fail" | "invalid";
type Client = Site["client"];

const FORMS: Record<string, (client: Client, outcome: Outcome) => Promise<unknown>> = {
  "a POST": (client, outcome) => client.call("save", outcome),
  "a GET": (client, outcome) => client.get("load", outcome),
  "an upload": (client, outcome) => client.call("attach", outcome, new Blob(["tea"])),
  "a stream": async (client, outcome) => (await collect(await client.stream("rows", outcome)))[1],
  async "a batch"(client, outcome) {
    const batched = withRequest(client, { fetch: batch() });
    return (await Promise.all([batched.call("save", outcome), batched.call("echo", 1)]))[0];
  },
};

const signIn = (client: Client) => withRequest(client, { headers: { "x-user": "ada" } });

export const WRAPS: Cases = {
  async "a wrap rolls back when the client of its stream disconnects"({ client, happened }) {
    const stream = await signIn(client).stream("held");
    await stream.next();
    await stream.return();
    assert.deepEqual(await happened(/rollback/), ["begin", "rollback"]);
  },
};

for (const [form, call] of Object.entries(FORMS)) {
  WRAPS[`${form} runs its wrap, and its result is stripped`] = async ({ client, events }) => {
    await assert.rejects(call(client, "ok"), { status: 401 });
    assert.deepEqual(await call(signIn(client), "ok"), { name: "tx" });
    await assert.rejects(call(signIn(client), "fail"), { status: 409 });
    await assert.rejects(call(signIn(client), "invalid"), { status: 500 });
    const seen = await events();
    assert.match(seen.pop()!, /^reported: ValidationError: Cannot accept the output: name/);
    assert.equal(seen.join(" "), "begin commit begin rollback begin rollback");
  };
}
