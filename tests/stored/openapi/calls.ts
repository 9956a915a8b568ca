// Release 2.1.0 (commit b6459c6) generated styles.ts and majority.ts from the documents beside them, and
// exchanges.json records what these calls did on that release. Never regenerate those three files.
import { api } from "@hulla/api";
import { failed, openapi } from "@hulla/api-request/openapi";
import { json, type Owner, serve } from "#support/server.ts";
import * as majority from "./majority.ts";
import * as styles from "./styles.ts";

const ids = ["a b", "c/é"];
const point = { x: 1, y: "&=" };

/** Creates a router for each stored file. */
export function createRouters(baseURL: string) {
  const a = api({ context: { baseURL } });
  const routes = openapi<styles.paths>(styles.rules);
  return {
    styled: a.router({ name: "each", routes, adapters: { failed } }),
    common: a.router({ name: "most", routes: openapi<majority.paths>(majority.rules) }),
  };
}

/** Calls each operation, and returns each request that the server received, with the call's result. */
export async function recordExchanges(test: Owner): Promise<object[]> {
  const server = await serve(test, (res) => json(res, point));
  const { styled, common } = createRouters(server.url);
  const results = [
    await styled.get("/simple/{id}/{ids}", {
      path: { id: "a/b?", ids },
      query: { page: 0, tags: ids, more: [], point },
    }),
    await styled.get("/styled/{label}/{matrix}/{file}", {
      path: { label: ids, matrix: point, file: "docs/read me.md" },
      query: {
        commas: ids,
        pipes: ids,
        spaces: ["a", "b"],
        deep: point,
        to: "/a?b&c",
        where: point,
      },
      header: { "X-Point": point, "X-Ids": ["a", "b"] },
      cookie: { session: "a;b" },
    }),
    await styled.post("/json", { body: point }),
    await styled.patch("/json", { body: point }),
    await styled.post("/form", { body: { name: "a b", ids, at: point, deep: point } }),
    await styled.post("/multipart", { body: { ids, at: point, photo: new File(["x"], "x.png") } }),
    await (await styled.put("/raw", { body: new TextEncoder().encode("bytes") })).text(),
    await styled.post("/raw", { body: "text" }),
    await common.get("/search", { query: { ids: [1, 2], tags: ids, each: ids } }),
    await common.post("/search", { body: { text: "a & b" } }),
  ];
  return server.received.map(({ method, url, headers, body }, index) => {
    const { accept, cookie, "content-type": type, "x-point": xPoint, "x-ids": xIds } = headers;
    const result = results[index];
    const seen = { method, url, accept, cookie, type, xPoint, xIds, body, result };
    return JSON.parse(JSON.stringify(seen).replace(/boundary[\da-f-]{36}/g, "BOUNDARY"));
  });
}
