import { z } from "zod";
import { api, input, output } from "@hulla/api";
import { infiniteQuery, mutation, query, queryFilter, queryKey } from "@hulla/api-query";
import { request, resolve, rq } from "@hulla/api-request";
import { keyFilter, mutation as swrMutation, swr, swrInfinite } from "@hulla/api-swr";
import { safe } from "@hulla/control/adapter";

const Draft = z.object({ title: z.string().trim().min(1, "Give it a title") });
const Todo = Draft.extend({ id: z.number(), done: z.boolean() });

export type Todo = z.infer<typeof Todo>;
export interface Page {
  items: Todo[];
  /** The next page's number, or `null` on the last. */
  next: number | null;
}

const a = api({
  context: { baseURL: "/api" },
  methods: (ctx) => ({ request: request(ctx) }),
});

/** Each call is defined here once. The demo and both views of the page share this router. */
export const todos = a.router({
  name: "todos",
  routes: [
    a.request.get(
      "list",
      (page = 1) => rq({ url: "/todos?page", params: { page } }),
      resolve<Page>,
    ),
    a.request.get("byId", (id: number) => rq({ url: "/todos/:id", params: { id } }), resolve<Todo>),
    a.request.post(
      "create",
      input(Draft, (data) => ({ url: "/todos", data })),
      output(Todo, resolve),
    ),
    a.request.patch(
      "setDone",
      ({ id, done }: { id: number; done: boolean }) =>
        rq({ url: "/todos/:id", params: { id }, data: { done } }),
      resolve<Todo>,
    ),
    a.procedure("countOpen", (list: Todo[]) => list.filter((todo) => !todo.done).length),
  ],
  adapters: {
    query,
    infiniteQuery,
    mutation,
    queryKey,
    queryFilter,
    swr,
    swrInfinite,
    swrMutation,
    keyFilter,
    safe,
  },
});
