// Behaviour that is the same on every server. tests/hosts/origins.ts covers the rest.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { CORSOptions } from "@hulla/api-rpc";
import { shelfHandler } from "#support/shelf.ts";

const PAGE = "https://app.example";
const PREFLIGHT = {
  method: "OPTIONS",
  headers: { "origin": PAGE, "access-control-request-method": "POST" },
};

async function getCORSHeaders(cors: CORSOptions | undefined, init: RequestInit, config = {}) {
  const { status, headers } = await shelfHandler({ cors, ...config })(
    new Request("http://localhost/rpc/shelf/plans", init),
  );
  return {
    status,
    ...Object.fromEntries([...headers].filter(([name]) => /^(access-control|vary)/.test(name))),
  };
}

test("a preflight gets a cacheable response, without running context", async () => {
  const context = () => assert.fail("It must not run");
  assert.deepEqual(
    await getCORSHeaders({ origins: [PAGE], credentials: true, headers: ["x-user"] }, PREFLIGHT, {
      context,
    }),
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

test('origins "*" allows any origin, and throws with credentials', async () => {
  for (const origins of ["*", ["*"]] as const) {
    assert.deepEqual(await getCORSHeaders({ origins }, { headers: { origin: PAGE } }), {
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

test("user-supplied Vary and Access-Control-Expose-Headers values are kept", async () => {
  const context = (_: Request, responseHeaders: Headers) => {
    responseHeaders.append("vary", "Accept-Language");
    responseHeaders.append("access-control-expose-headers", "x-total");
  };
  const headers: Record<string, unknown> = await getCORSHeaders({ origins: [PAGE] }, {
    headers: { origin: PAGE },
  }, { context });
  assert.deepEqual([headers.vary, headers["access-control-expose-headers"]], [
    "Accept-Language, Origin",
    "x-total, retry-after, x-rpc-file",
  ]);
});

test("without the cors option, no CORS headers are sent", async () => {
  assert.deepEqual(await getCORSHeaders(undefined, PREFLIGHT), { status: 405 });
  assert.deepEqual(await getCORSHeaders(undefined, { headers: { origin: PAGE } }), { status: 200 });
});

test("an invalid origin or header name throws, but a custom scheme is accepted", () => {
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
