// The ways in which CORS goes wrong on a real host.
import assert from "node:assert/strict";
import type { Cases, Site } from "./site.ts";

const PAGE = "https://app.example";
const ALLOW = "access-control-allow-origin";

const preflight = ({ ask }: Site, origin: string, path = "change") =>
  ask(path, {
    method: "OPTIONS",
    headers: { origin, "access-control-request-method": "POST", "x-banned": "1" },
  });

export const ORIGINS: Cases = {
  async "a preflight is answered without the context, at any path"(site) {
    for (const path of ["change", "../$batch", "gone"]) {
      const { status, headers } = await preflight(site, PAGE, path);
      assert.deepEqual([status, headers.get(ALLOW), headers.get("access-control-max-age")], [
        204,
        PAGE,
        "7200",
      ]);
    }
    assert.deepEqual(await site.events(), []);
  },

  async "an origin matches whole: not by its start or its end, nor as null"(site) {
    const others = [
      `${PAGE}.other.example`,
      `${PAGE}:8443`,
      "https://app.exampl",
      "https://my.app.example",
      "http://app.example",
      `${PAGE}, ${PAGE}`,
      "null",
      "*",
    ];
    for (const origin of others) {
      const answers = [
        await preflight(site, origin),
        await site.ask("plans", { headers: { origin } }),
      ];
      assert.deepEqual(answers.map(({ status, headers }) => [status, headers.get(ALLOW)]), [[
        403,
        null,
      ], [200, null]], origin);
    }
  },

  async "every answer has the headers, and varies by origin even where it has none"({ ask, post }) {
    for (const origin of [PAGE, "https://admin.example", "https://other.example", undefined]) {
      const headers = origin ? { origin } : {};
      const answers = [
        await ask("plans", { headers }),
        await ask("plans", { headers: { ...headers, "if-none-match": "*" } }),
        await ask("page", { headers }),
        await ask("gone", { headers }),
        await post("me", "{}", headers),
        await post("crash", "{}", headers),
        await post("items", '{"0":[1]}', headers),
        await post("../$batch", '{"calls":[]}', headers),
      ];
      assert.deepEqual(answers.map(({ status }) => status), [
        200,
        304,
        200,
        404,
        401,
        500,
        200,
        200,
      ]);
      const allowed = origin?.includes("other") ? undefined : origin;
      for (const { headers } of answers) {
        assert.match(headers.get("vary")!, /\bOrigin\b/);
        assert.deepEqual(
          [headers.get(ALLOW), headers.get("access-control-allow-credentials")],
          allowed ? [allowed, "true"] : [null, null],
        );
      }
    }
  },
};
