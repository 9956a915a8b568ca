// Property tests like those in properties_test.ts, for queries, multipart bodies and batches.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import superjson from "superjson";
import { batch } from "@hulla/api-rpc";
import { argsPart, multipart, placeholder, UPLOAD_HEADERS } from "#support/multipart.ts";
import { described, shelfHandler, startShelf } from "#support/shelf.ts";

const json = fc.jsonValue({ stringUnit: "binary", maxDepth: 2 }).map((value) =>
  JSON.parse(JSON.stringify(value))
);
const toBytes = (text: string) => [...new TextEncoder().encode(text)];

/** Replaces up to three ranges of a valid text with random bytes, syntax tokens or nothing. */
function corrupt(valid: string) {
  const words = fc.constantFrom(
    "",
    "\r\n",
    "--edge",
    '"__proto__"',
    "null",
    "[",
    "&args=",
    "%",
    "1e9",
    "args",
  );
  const edit = fc.tuple(fc.nat(), fc.nat(12), fc.oneof(words.map(toBytes), fc.array(fc.nat(255))));
  return fc.array(edit, { maxLength: 3 }).map((edits) => {
    const bytes = toBytes(valid);
    for (const [at, length, others] of edits) {
      bytes.splice(at % (bytes.length + 1), length, ...others);
    }
    return Uint8Array.from(bytes);
  });
}

/** Creates a POST whose body is streamed in chunks, cycling through these sizes. */
function createChunkedRequest(
  path: string,
  bytes: Uint8Array,
  sizes: number[],
  headers: Record<string, string>,
) {
  const body = new ReadableStream({
    start(controller) {
      for (let at = 0, turn = 0; at < bytes.length; turn++) {
        controller.enqueue(bytes.slice(at, at += sizes[turn % sizes.length]!));
      }
      controller.close();
    },
  });
  return new Request(
    `http://localhost/rpc/${path}`,
    { method: "POST", body, headers, duplex: "half" } as RequestInit,
  );
}
const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });

const UPLOAD = multipart([argsPart({ a: [placeholder(0), placeholder(1, {})] }), ["0", "tea"], [
  "1",
  "",
]]);
const BATCH = JSON.stringify({
  calls: ["users/echo", "users/me", "shelf/echo"].map((path) => ({ path, body: '{"0":[1]}' })),
});
const FORMATS = {
  query: corrupt('args={"0":{"a":[1]},"1":"b"}').map((bytes) => {
    const query = Array.from(
      bytes,
      (byte) =>
        byte > 35 && byte < 127
          ? String.fromCharCode(byte)
          : `%${byte.toString(16).padStart(2, "0")}`,
    );
    return new Request(`http://localhost/rpc/shelf/echo?${query.join("")}`);
  }),
  multipart: fc.tuple(corrupt(UPLOAD), chunkSizes).map(([bytes, sizes]) =>
    createChunkedRequest("shelf/describe", bytes, sizes, UPLOAD_HEADERS)
  ),
  batch: fc.tuple(corrupt(BATCH), chunkSizes).map(([bytes, sizes]) =>
    createChunkedRequest("$batch", bytes, sizes, { "content-type": "application/json" })
  ),
};

for (const [format, requests] of Object.entries(FORMATS)) {
  test(`a corrupted ${format} request gets a well-formed response, never a 500`, async () => {
    const errors: unknown[] = [];
    const handler = shelfHandler({ maxBatch: 3, onError: (error) => errors.push(error) });
    const before = Reflect.ownKeys(Object.prototype);
    const statuses = new Set<number>();
    const check = (status: number, text: string) => {
      const { v, error, answers = [] } = JSON.parse(text);
      assert.deepEqual([v, typeof error?.message], [1, status === 200 ? "undefined" : "string"]);
      for (const each of answers) check(each.status, each.body);
    };
    const property = fc.asyncProperty(requests, async (request) => {
      const response = await handler(request);
      statuses.add(response.status);
      check(response.status, await response.text());
    });
    await fc.assert(property, { seed: 21, numRuns: 500 });
    assert.deepEqual([[...statuses].sort(), errors, Reflect.ownKeys(Object.prototype)], [
      [200, 400],
      [],
      before,
    ]);
  });
}

test("a file whose content resembles the multipart boundary is intact, however it is chunked", async () => {
  const content = fc.array(
    fc.constantFrom("\r", "\n", "\r\n", "-", "--", "\r\n--edg", "e", "--edge", "é"),
  )
    .map((pieces) => pieces.join("")).filter((text) => !`\r\n${text}`.includes("\r\n--edge"));
  const handler = shelfHandler();
  const property = fc.asyncProperty(content, content, chunkSizes, async (one, two, sizes) => {
    const body = multipart([argsPart([placeholder(0), placeholder(1)]), ["0", one], ["1", two]]);
    const response = await handler(
      createChunkedRequest("shelf/describe", new TextEncoder().encode(body), sizes, UPLOAD_HEADERS),
    );
    const { value } = await response.json();
    assert.deepEqual([value[0].bytes, value[1].bytes], [toBytes(one), toBytes(two)]);
  });
  await fc.assert(property, { seed: 22, numRuns: 300 });
});

const file = fc.tuple(
  fc.uint8Array(),
  fc.string({ unit: "binary", minLength: 1 }),
  fc.constantFrom("", "image/png"),
  fc.boolean(),
)
  .map(([bytes, name, type, isNamed]) =>
    isNamed ? new File([bytes], name, { type }) : new Blob([bytes], { type })
  );
const { withFiles } = fc.letrec<{ withFiles: unknown }>((tie) => ({
  withFiles: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(file, fc.string(), fc.nat(2), fc.constant(null)),
    fc.array(tie("withFiles"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("$file", "mark", "name", "0", "a.b"), tie("withFiles"), {
      noNullPrototype: true,
    }),
  ),
}));

for (const serializer of [undefined, superjson]) {
  test(`any arguments with files survive a round trip, ${serializer ? "with" : "without"} superjson`, async (t) => {
    const { shelf } = await startShelf(t, { serializer });
    const property = fc.asyncProperty(withFiles, file, async (value, lone) => {
      assert.deepEqual(await shelf.call("describe", value), await described(value));
      const named = lone instanceof File ? lone : new File([lone], "blob", { type: lone.type });
      assert.deepEqual(await described(await shelf.call("mirror", lone)), await described(named));
    });
    await fc.assert(property, { seed: 23, numRuns: 100 });
  });
}

test("any JSON survives a round trip in a get and in a batch, and reaches the right caller", async (t) => {
  const { shelf, users } = await startShelf(t, { maxBatch: 4 }, { fetch: batch({ max: 4 }) });
  const property = fc.asyncProperty(fc.array(json), async (values) => {
    const expected = values.map((first, second) => ({ first, second }));
    assert.deepEqual(
      await Promise.all(values.map((value, index) => users.call("echo", value, index))),
      expected,
    );
    assert.deepEqual(
      await Promise.all(values.map((value, index) => shelf.get("echo", value, index))),
      expected,
    );
  });
  await fc.assert(property, { seed: 24, numRuns: 50 });
});
