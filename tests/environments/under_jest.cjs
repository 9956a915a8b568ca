const process = require("node:process");
const { beforeAll, describe, expect, test } = require("@jest/globals");
const { onServer, onStub } = require("./consumer.cjs");

describe("with jsdom's globals alone", () => {
  test("there is no fetch", () => {
    for (const name of ["fetch", "Request", "Response", "ReadableStream"]) {
      expect(globalThis[name]).toBeUndefined();
    }
  });
  for (const [name, check] of Object.entries(onStub)) test(name, check);
});

describe("with whatwg-fetch", () => {
  beforeAll(() => {
    require("whatwg-fetch");
  });
  for (const [name, check] of Object.entries(onServer(process.env.ORIGIN))) test(name, check);
});
