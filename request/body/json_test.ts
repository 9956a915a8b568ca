import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import superjson from "superjson";
import { send } from "#support/send.ts";
import { type Owner, serve } from "#support/server.ts";

async function sentBody(t: Owner, config: object) {
  const server = await serve(t);
  await send({}, "post", { url: server.url, ...config });
  return server.last().body;
}

test("an Error, whatever it contains, and a typed array are sent as JSON.stringify serializes them", async (t) => {
  const holding = Object.assign(new Error("No"), {
    upload: { file: new Blob([]) },
    seen: new Set(),
  });
  const described = Object.assign(new Error("No"), { toJSON: () => ({ sent: new Map() }) });
  const values = [
    new Error("No"),
    new DOMException("No", "AbortError"),
    runInNewContext("new TypeError('No')"),
    holding,
    described,
    new Uint8Array([1, 2]),
    new Float64Array(0),
  ];
  for (const value of values) {
    const data = { msg: "boom", value };
    assert.equal(await sentBody(t, { data }), JSON.stringify(data));
  }
  const data = { error: new Error("No"), next: new Map() };
  await assert.rejects(sentBody(t, { data }), /cannot hold the Map in "next"/);
});

test("a user's class is sent as JSON even if it shares a built-in's name and a method", async (t) => {
  // Declared as properties, because a compiler renames a class that shadows a global.
  const own = {
    File: class {
      name = "a.txt";
      size = 3;
      slice() {}
      arrayBuffer() {}
    },
    Zone: class {
      points = [1];
      getBoundary() {}
    },
    Flow: class {
      steps = [1];
      pipe() {}
      on() {}
    },
    Blob: class {
      sha = "abc";
      slice() {}
    },
    FormData: class {
      fields = [1];
      append() {}
    },
    URLSearchParams: class {
      pairs = [1];
      append() {}
    },
  };
  for (const Class of Object.values(own)) {
    for (const data of [new Class(), { inner: new Class() }]) {
      assert.equal(await sentBody(t, { data }), JSON.stringify(data));
    }
  }
  class Pages {
    total = 2;
    async *[Symbol.asyncIterator]() {}
  }
  assert.equal(await sentBody(t, { data: [new Pages()] }), '[{"total":2}]');
});

test("an instance of a user's class named Request is treated as a config", async (t) => {
  const server = await serve(t);
  const own = {
    Request: class {
      url = server.url;
      data = [1];
      clone() {}
      fetch() {}
    },
  };
  await send({}, "post", new own.Request() as never);
  assert.equal(server.last().body, "[1]");
});

test("a repeated reference is not a cycle, and an error from toJSON is rethrown unchanged", async (t) => {
  const shared = { a: [] };
  assert.equal(await sentBody(t, { data: [shared, { shared }] }), '[{"a":[]},{"shared":{"a":[]}}]');
  const own = new TypeError("The billing cycle is closed");
  const toJSON = () => {
    throw own;
  };
  await assert.rejects(sentBody(t, { data: { toJSON } }), (error) => error === own);
});

test("a serializer also handles a string with a text content type, and runs once", async (t) => {
  const headers = { "content-type": "text/plain" };
  assert.equal(await sentBody(t, { data: "hi", headers, serializer: superjson }), '{"json":"hi"}');
  let runs = 0;
  const serializer = { stringify: () => `[${++runs}]`, parse: JSON.parse };
  assert.equal(await sentBody(t, { data: {}, headers, serializer }), "[1]");
});

test("a serializer's form output is used even if it starts like JSON", async (t) => {
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const serializer = { stringify: () => "[0]=a", parse: JSON.parse };
  assert.equal(await sentBody(t, { data: ["a"], headers, serializer }), "[0]=a");
});

test("a serializer can omit a file, or encode it in its own way", async (t) => {
  const data = { title: "Tea", draft: { scan: new File(["x"], "x.txt") } };
  const replacers: [(key: string, value: unknown) => unknown, string][] = [
    [(_, value) => value instanceof File ? undefined : value, '{"title":"Tea","draft":{}}'],
    [(key, value) => key === "scan" ? undefined : value, '{"title":"Tea","draft":{}}'],
    [(key, value) => key === "draft" ? undefined : value, '{"title":"Tea"}'],
    [
      (key, value) => key === "scan" ? (value as File).name : value,
      '{"title":"Tea","draft":{"scan":"x.txt"}}',
    ],
  ];
  for (const [replacer, expected] of replacers) {
    const stringify = (value: unknown) => JSON.stringify(value, replacer);
    assert.equal(
      await sentBody(t, { data, serializer: { stringify, parse: JSON.parse } }),
      expected,
    );
  }
});

test("a serializer can omit a file through toJSON, or use a format other than JSON", async (t) => {
  const data = { file: new File(["x"], "x.txt"), toJSON: () => ({ title: "Tea" }) };
  assert.equal(await sentBody(t, { data, serializer: JSON }), '{"title":"Tea"}');
  const serializer = { stringify: () => "<file></file>", parse: JSON.parse };
  assert.equal(await sentBody(t, { data, serializer }), "<file></file>");
  await assert.rejects(sentBody(t, { data: [1, data.file], serializer: JSON }), /cannot hold/);
});
