import ky from "ky";
import { createFetch } from "ofetch";
import createClient from "openapi-fetch";
import { up } from "up-fetch";
import wretch from "wretch";
import QueryStringAddon from "wretch/addons/queryString";
import { api } from "@hulla/api";
import { request, resolve, rq } from "@hulla/api-request";
import { openapi } from "@hulla/api-request/openapi";
import { type Contest, inTurn } from "./race.ts";

interface Reply {
  sum: number;
}
interface Paths {
  "/orders/{id}": {
    get: {
      parameters: { path: { id: number }; query: { page: number } };
      responses: { 200: { content: { "application/json": Reply } } };
    };
  };
}

/** The JSON for a request: its path value plus its query value, or -1 if any part is wrong. */
export function replyTo(url: string, token: unknown): string {
  const parts = /\/v1\/orders\/(\d+)\?page=(\d+)$/.exec(url);
  return `{"sum":${parts && token === "t" ? Number(parts[1]) + Number(parts[2]) : -1}}`;
}

/** A `fetch` that answers at once. It reads the header in whatever form a library passes it. */
export function stubFetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const headers = init?.headers ?? (input as Request).headers;
  const token = headers instanceof Headers
    ? headers.get("x-token")
    : (headers as Record<string, string>)["x-token"];
  const body = replyTo(input instanceof Request ? input.url : `${input}`, token);
  return Promise.resolve(new Response(body, { headers: { "content-type": "application/json" } }));
}

/** A GET with a path value, a query value and a default header, parsed as JSON. */
export function requests(name: string, origin: string, fetch: typeof globalThis.fetch): Contest {
  const base = `${origin}/v1`;
  const headers = { "x-token": "t" };
  const a = api({
    context: { baseURL: base, requestInit: { headers, fetch } },
    methods: (ctx) => ({ request: request(ctx) }),
  });
  const order = (id: number, page: number): { url: string } =>
    rq({ url: "/orders/:id?page", params: { id, page } });
  const ours = a.router({ name: "bench", routes: [a.request.get("order", order, resolve<Reply>)] });
  const described = a.router({ name: "bench", routes: openapi<Paths>() });
  const viaKy = ky.create({ prefix: base, headers, fetch, retry: 0, timeout: false });
  const viaOfetch = createFetch({ fetch, defaults: { baseURL: base, headers } });
  const viaWretch = wretch(base).addon(QueryStringAddon).headers(headers).fetchPolyfill(fetch);
  const viaOpenapi = createClient<Paths>({ baseUrl: base, headers, fetch });
  const viaUp = up(fetch, () => ({ baseUrl: base, headers }));

  const ways: Record<string, (id: number, page: number) => Promise<Reply>> = {
    "ours": (id, page) => ours.get("order", id, page),
    "ours, openapi": (id, page) => described.get("/orders/{id}", { path: { id }, query: { page } }),
    "fetch": (id, page) =>
      fetch(`${base}/orders/${id}?page=${page}`, { headers }).then((res) => res.json()),
    "ky": (id, page) => viaKy.get(`orders/${id}`, { searchParams: { page } }).json(),
    "ofetch": (id, page) => viaOfetch(`/orders/${id}`, { query: { page } }),
    "wretch": (id, page) =>
      viaWretch.url(`/orders/${id}`).query({ page }).get().json() as Promise<Reply>,
    "openapi-fetch": (id, page) =>
      viaOpenapi.GET("/orders/{id}", { params: { path: { id }, query: { page } } }).then((
        { data },
      ) => data!),
    "up-fetch": (id, page) => viaUp(`/orders/${id}`, { params: { page } }) as Promise<Reply>,
  };
  return {
    name,
    answer: (i) => i + i % 7,
    runners: Object.fromEntries(
      Object.entries(ways).map((
        [library, get],
      ) => [library, inTurn(async (i) => (await get(i, i % 7)).sum)]),
    ),
  };
}
