import process from "node:process";
import { expect, test, vi } from "vitest";
import { response } from "@hulla/api-request";
import { onServer, onStub } from "./consumer.cjs";

for (const [name, check] of Object.entries({ ...onStub, ...onServer(process.env.ORIGIN) })) {
  test(name, check);
}

test("a mock of the global fetch gets the app's own FormData", async () => {
  const mock = vi.spyOn(globalThis, "fetch").mockResolvedValue(new Response());
  const data = new FormData();
  await response({ url: process.env.ORIGIN, data }, { method: "post" });
  expect(mock.mock.calls[0][1].body).toBe(data);
  mock.mockRestore();
});
