// What does not depend on the host. tests/hosts/origins.ts has the rest.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { CORSOptions } from "@hulla/api-rpc";
import { shelfHandler } from "#support/shelf.ts";

const PAGE = "https://app.example";
const PREFLIGHT = {
  method: "OPTIONS",
  headers: { "origin": PAGE, "access-control-request-method": "POST" },
};

async function ask(cors: CORSOptions | undefined, init: RequestInit, config = {}) {
  const { status, headers } = await shelfHandler({ cors, ...config })(
    new Request("http://localhost/rpc/shelf/plans", init),
  );
  return {
    status,
    ...Object.fromEntries([...headers].filter(([name]) => /^(access-control|vary)/.test(name))),
  };
}

test("a preflight is answered without the context, and may be kept", async () => {
  const context = () => assert.fail("It must not run");
  assert.deepEqual(
    await ask({ origins: [PAGE], credentials: true, headers: ["x-user"] }, PREFLIGHT, { context }),
    {
      "status": 204,
      "access-control-allow-origin": PAGE,
      "access-control-allow-credentials": "true",
      "access-control-allow-methods": "GET, HEAD, POST",
      "access-control-allow-headers": "authorization, content-type, x-rpc, x-user",
      "access-control-expose-headers": "retry-after, x-rpc-file",
      "access-control-max-age": "7200",
      "vary": "Origin",
    },
  );
});

test('"*" lets any origin read, with no credentials', async () => {
  for (const origins of ["*", ["*"]] as const) {
    assert.deepEqual(await ask({ origins }, { headers: { origin: PAGE } }), {
      "status": 200,
      "access-control-allow-origin": "*",
      "access-control-expose-headers": "retry-after, x-rpc-file",
      "vary": "Origin",
    });
    assert.throws(
      () => shelfHandler({ cors: { origins, credentials: true } }),
      /"\*" with credentials/,
    );
  }
});

test("the app's own Vary and exposed headers are kept", async () => {
  const context = (_: Request, out: Headers) => {
    out.append("vary", "Accept-Language");
    out.append("access-control-expose-headers", "x-total");
  };
  const answer: Record<string, unknown> = await ask({ origins: [PAGE] }, {
    headers: { origin: PAGE },
  }, { context });
  assert.deepEqual([answer.vary, answer["access-control-expose-headers"]], [
    "Accept-Language, Origin",
    "x-total, retry-after, x-rpc-file",
  ]);
});

test("without the option there are no such headers", async () => {
  assert.deepEqual(await ask(undefined, PREFLIGHT), { status: 405 });
  assert.deepEqual(await ask(undefined, { headers: { origin: PAGE } }), { status: 200 });
});

test("what is not an exact origin throws, and an app's own scheme does not", () => {
  const wrong = [
    `${PAGE}/`,
    `${PAGE}/app`,
    `${PAGE}:443`,
    "https://App.example",
    "https://*.example",
    "app.example",
    "null",
    "",
    /app/,
    undefined,
    null,
  ];
  for (const origin of wrong) {
    assert.throws(
      () => shelfHandler({ cors: { origins: [origin as string] } }),
      /is not an exact origin/,
      `${origin}`,
    );
  }
  assert.throws(
    () => shelfHandler({ cors: { origins: [], headers: ["a, b"] } }),
    /not the name of a header/,
  );
  shelfHandler({ cors: { origins: ["capacitor://localhost", "http://[::1]:5173"] } });
});
