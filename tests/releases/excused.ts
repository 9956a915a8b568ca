import type { Version } from "./releases.ts";

/** A passage of a release's tests that pinned a wrong result, and what stands in its place. */
export interface Excuse {
  readonly why: string;
  readonly file: string;
  /** It must occur. The rest of its test still runs. */
  readonly was: string;
  readonly now: string;
}

/** Every change that is made to a release's tests before they run on today's sources. */
export const EXCUSED: Record<Version, Excuse[]> = {
  "2.0.0": [
    {
      why: "2.1.0 added a required `url` to this type. No type suits both: see the changelog.",
      file: "request/init_test.ts",
      was: "toEqualTypeOf<RequestInit>()",
      now: "toExtend<RequestInit>()",
    },
    {
      why: "The same.",
      file: "request/init_test.ts",
      was: "toEqualTypeOf<RequestInit | Promise<RequestInit>>()",
      now: "toExtend<RequestInit | Promise<RequestInit>>()",
    },
    {
      why: "`resolve` asked for anything, so a server that negotiates could answer it with HTML.",
      file: "request/init_test.ts",
      was: "assert.deepEqual(byHand, sent);",
      now: 'assert.deepEqual(byHand, { ...sent, headers: { ...sent!.headers, accept: "*/*" } });',
    },
    {
      why: "A skipped query shared the entry of a real call with fewer arguments.",
      file: "query/query_test.ts",
      was: `["call/shop/add"],
    queryFn: skipToken,
  });
  assert.deepEqual(shop.query.call("add", 1, skipToken).queryKey, ["call/shop/add", 1]);`,
      now: `["call/shop/add", { $hulla: "skip" }],
    queryFn: skipToken,
  });
  assert.deepEqual(shop.query.call("add", 1, skipToken).queryKey, ["call/shop/add", 1, { $hulla: "skip" }]);`,
    },
  ],
  "2.1.0": [
    {
      why: "It refused a typed array and an Error inside JSON, both of which 2.0.0 sent.",
      file: "request/body/body_test.ts",
      was: `    bytes,
    bytes.buffer,
    new Map([[1, 2]]),
    new Set([1]),
    /a/,
    Promise.resolve(1),
    new Error("No"),`,
      now: "bytes.buffer, new Map([[1, 2]]), new Set([1]), /a/, Promise.resolve(1),",
    },
    {
      why:
        "A 404 did not say which path it had seen, so a wrong mount could not be told from a typo.",
      file: "rpc/wire_test.ts",
      was: '"There is no such route"',
      now: String.raw`"There is no such route: \\"/rpc/users/gone\\""`,
    },
    {
      why: "It warned that a stream can only be read whole, which `openapiStream` has made untrue.",
      file: "openapi/mend/mend_test.ts",
      was: '"POST /: its response is a stream of items, but is read whole",',
      now: "",
    },
    {
      why: "The same.",
      file: "openapi/generate_test.ts",
      was: '"GET /a/{id}: its response is a stream of items, but is read whole",',
      now: "",
    },
    {
      why:
        "A member that has no such property was given a required tag, so a valid value was refused.",
      file: "openapi/mend/mend_test.ts",
      was: '"dog" | "Cat" | "Fish">',
      now: '"dog" | "Cat" | "Fish" | undefined>',
    },
    {
      why: "A part with no type had to be a Blob, though the document allows any value.",
      file: "openapi/generate_test.ts",
      was: "open: Blob; png",
      now: "open: unknown; png",
    },
    {
      why:
        "Under an empty JSON schema, a CSV file was parsed as JSON. This test is about other rules.",
      file: "openapi/generate_test.ts",
      was: "responses: { 200: carrying({}) },",
      now: "responses: { 200: carrying(list(number)) },",
    },
    {
      why: "It warned of webhooks and servers where nothing was lost.",
      file: "openapi/generate_test.ts",
      was: "webhooks: {},",
      now: 'webhooks: { ping: {} }, servers: [{ url: "https://shop.example" }],',
    },
    {
      why: "The same.",
      file: "openapi/command_test.ts",
      was: String.raw`servers: []\n"`,
      now: String.raw`servers: [{ url: /own }]\nservers: [{ url: / }]\n"`,
    },
    {
      why: "One sloppy schema refused the whole document.",
      file: "openapi/read/files_test.ts",
      was: '"a.yaml": "enum: 1"',
      now: `"a.yaml": "enum: { $ref: '#/gone' }"`,
    },
    {
      why: "The same.",
      file: "openapi/read/files_test.ts",
      was: ": it must be a list$/",
      now: String.raw`\/\$ref: "#\/gone" points to nothing/`,
    },
  ],
  "2.2.0": [],
};
