// Uses every package for a real loopback request, and prints one line if all is well.
import assert from "node:assert/strict";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { HTTPError, withRequest } from "./hulla.ts";
import { described, handler, type Order, orders, remoteStock, second } from "./routers.ts";

const server = createServer((req, res) => {
  res.writeHead(req.url === "/orders/7" ? 200 : 404).end('{"id":"7"}');
});

server.listen(0, "127.0.0.1", async () => {
  const baseURL = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const here = orders.with({ baseURL });
  const found: Order[] = [
    await here.get("byId", "7"),
    await here.query.get("byId", "7").queryFn(),
    await here.swr.get("byId", "7")[1](),
    (await here.safe.get("byId", "7")).orThrow(),
    await described.with({ baseURL }).get("/orders/{id}", { path: { id: "7" } }),
  ];
  assert.deepEqual(found, Array(5).fill({ id: "7" }));
  assert.ok((await here.safe.get("byId", "8")).unwrap() instanceof HTTPError);
  const two: number = second.safe.call("half", 4).unwrapOr(0);
  assert.equal(two, 2);
  const fetch = (url: string, init: RequestInit) => handler(new Request(url, init));
  const stock = withRequest(remoteStock.with({ baseURL: "http://localhost/rpc" }), { fetch });
  const at: string = (await stock.call("check", { id: "7" })).orThrow().at;
  assert.equal(at, "1970-01-01T00:00:00.000Z");
  // @ts-expect-error: the types are exact, not `any`
  assert.throws(() => here.query.get("byld", "7"));
  // @ts-expect-error: likewise for results
  (await here.get("byId", "7")) satisfies string;

  server.close();
  server.closeAllConnections();
  console.log("The consumer works");
});
