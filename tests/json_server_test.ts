import assert from "node:assert/strict";
import { test } from "node:test";
import jsonServer from "json-server";
import { api } from "@hulla/api";
import { request, resolve, rq } from "@hulla/api-request";
import { listen } from "#support/server.ts";

interface Book {
  id: number;
  title: string;
  genre: string;
}
type Draft = Omit<Book, "id">;

test("a router drives json-server: create, read, update, delete, filter and page", async (t) => {
  const server = await listen(jsonServer.create().use(jsonServer.router({ books: [] })));
  t.after(server.close);
  const a = api({ context: { baseURL: server.url }, methods: (ctx) => ({ http: request(ctx) }) });
  const one = (id: number) => rq({ url: "/books/:id", params: { id } });
  const books = a.router({
    name: "books",
    routes: [
      a.http.post("book", (data: Draft) => ({ url: "/books", data }), resolve<Book>),
      a.http.get("book", one, resolve<Book>),
      a.http.put("book", (id: number, data: Draft) => ({ ...one(id), data }), resolve<Book>),
      a.http.patch(
        "book",
        (id: number, data: Partial<Draft>) => ({ ...one(id), data }),
        resolve<Book>,
      ),
      a.http.delete("book", one, resolve),
      a.http.get("find", (data: object) => ({ url: "/books", data }), resolve<Book[]>),
      a.http.get("page", (link: string) => link),
    ],
  });

  const titles = ["Salt & Pepper", "50% off?", "Ночь", "a/b#c", "Last"];
  for (const [i, title] of titles.entries()) {
    const draft = { title, genre: i % 2 ? "odd" : "even" };
    assert.deepEqual(await books.post("book", draft), { ...draft, id: i + 1 });
    assert.deepEqual(await books.get("find", { title }), [{ ...draft, id: i + 1 }]);
  }
  const ids = (list: Book[]) => list.map((book) => book.id);
  assert.deepEqual(ids(await books.get("find", { genre: "odd", title: undefined })), [2, 4]);
  assert.deepEqual(ids(await books.get("find", { id: [1, 5] })), [1, 5]);

  const pages: number[][] = [];
  for (let link: string | undefined = "/books?_page=1&_limit=2"; link;) {
    const answer: Response = await books.get("page", link);
    pages.push(ids(await answer.json()));
    link = /<([^>]+)>; rel="next"/.exec(answer.headers.get("link")!)?.[1];
  }
  assert.deepEqual(pages, [[1, 2], [3, 4], [5]]);

  await books.put("book", 1, { title: "Salt", genre: "food" });
  await books.patch("book", 1, { title: "Pepper" });
  assert.deepEqual(await books.get("book", 1), { id: 1, title: "Pepper", genre: "food" });
  await books.delete("book", 1);
  await assert.rejects(books.get("book", 1), { name: "HTTPError", status: 404 });
});
