// What an app does, as a list of checks that each environment runs in its own way. It uses no
// assertion library and no Node API, and takes its globals from the environment.
const { QueryClient } = require("@tanstack/query-core");
const { api } = require("@hulla/api");
const { query } = require("@hulla/api-query");
const { maxSize, parseURL, progress, request, resolve, resolveStream, retry, rq } = require(
  "@hulla/api-request",
);
const { remote } = require("@hulla/api-rpc");
const { safe } = require("@hulla/control/adapter");

function same(actual, expected) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`Got ${got}, not ${wanted}`);
}

function holds(text, part) {
  if (!`${text}`.includes(part)) throw new Error(`Got ${text}, which lacks ${part}`);
}

const failureOf = (promise) => promise.then((value) => same(value, "a failure"), (error) => error);

function routerOf(context) {
  const a = api({ context, methods: (ctx) => ({ request: request(ctx) }) });
  return a.router({
    name: "shop",
    routes: [
      a.request.get("order", (id) => rq({ url: "/echo/orders/:id", params: { id } }), resolve),
      a.request.get("static", { url: "/echo", params: new URLSearchParams("a=1") }, resolve),
      a.request.get("any", (target) => target, resolve),
      a.request.get("raw", (target) => target),
      a.request.post("any", (target) => target, resolve),
    ],
    adapters: { query, safe },
  });
}

/** These need no `fetch`, `Request`, `Response` or stream. */
exports.onStub = {
  async "a GET and a POST"() {
    const fetch = (url, { method, body }) => ({
      ok: true,
      status: 200,
      headers: new Map([["content-type", "application/json; charset=iso-8859-1"]]),
      text: () => Promise.resolve(JSON.stringify([method, url, body])),
      arrayBuffer: () =>
        Promise.resolve(
          Uint8Array.from(JSON.stringify([method, url, body]), (c) => c.charCodeAt(0)),
        ),
    });
    const shop = routerOf({
      baseURL: "https://shop.example/v1",
      requestInit: { fetch: retry({ timeout: 5000 }, fetch), timeout: 5000 },
    });
    const base = "https://shop.example/v1";
    same(await shop.get("order", 7), ["GET", `${base}/echo/orders/7`, null]);
    same(await shop.get("static"), ["GET", `${base}/echo?a=1`, null]);
    same(await shop.post("any", { url: "/a", data: [1] }), ["POST", `${base}/a`, "[1]"]);
  },

  async "a string stays on the origin of baseURL"() {
    const shop = routerOf({ baseURL: "https://shop.example" });
    holds(
      await failureOf(shop.get("any", "https://other.example/@shop.example")),
      "origin of baseURL",
    );
  },

  "parseURL keeps the path"() {
    same(parseURL("/orders/7", { method: "get", baseURL: "shop.example" }).pathname, "/orders/7");
  },
};

/** These call the echo server at `origin`. */
exports.onServer = (origin) => {
  const shop = routerOf({ baseURL: origin, requestInit: { headers: { "x-app": "shop" } } });
  const file = () => new File(["leaf"], 'my "tea".txt', { type: "text/plain" });
  return {
    async "a GET keeps its path, and has the default headers"() {
      const { url, headers } = await shop.get("order", 7);
      same([url, headers["x-app"]], ["/echo/orders/7", "shop"]);
    },

    async "a Request keeps its path, its headers and its body"() {
      const init = { method: "POST", headers: { "x-own": "1" }, body: "text" };
      const { url, headers, body } = await shop.post("any", new Request(`${origin}/echo/7`, init));
      same([url, headers["x-own"], headers["x-app"], body], ["/echo/7", "1", "shop", "text"]);
    },

    async "a form"() {
      const { headers, body } = await shop.post("any", {
        url: "/echo",
        data: new URLSearchParams({ a: "b c" }),
      });
      holds(headers["content-type"], "application/x-www-form-urlencoded");
      same(body, "a=b+c");
    },

    async "an upload, as FormData and as an object"() {
      const form = new FormData();
      form.append("title", "Tea");
      form.append("file", file());
      const multipart = { "content-type": "multipart/form-data" };
      for (
        const config of [{ data: form }, {
          data: { title: "Tea", file: file() },
          headers: multipart,
        }]
      ) {
        const { headers, body } = await shop.post("any", { url: "/echo", ...config });
        const [, boundary] = headers["content-type"].split("multipart/form-data; boundary=");
        holds(body, `name="title"\r\n\r\nTea\r\n--${boundary}\r\n`);
        holds(body, `\r\n\r\nleaf\r\n--${boundary}--`);
        holds(body, 'name="file"; filename="my');
      }
    },

    async "an upload of a file alone, and a refusal of one in JSON"() {
      const { headers, body } = await shop.post("any", { url: "/echo", data: file() });
      same([headers["content-type"], body], ["text/plain", "leaf"]);
      holds(
        await failureOf(shop.post("any", { url: "/echo", data: { file: file() } })),
        "JSON cannot hold",
      );
    },

    async "a remote call, which here meets no handler"() {
      const users = api({ context: { baseURL: `${origin}/echo` } }).router({
        name: "users",
        routes: remote(),
      });
      const { name, data } = await failureOf(users.call("byId", "7"));
      same([name, data.method, data.url, data.body], [
        "HTTPError",
        "POST",
        "/echo/users/byId",
        '{"0":"7"}',
      ]);
    },

    async "a stream is read, or the error says what to supply"() {
      const a = api({
        context: { baseURL: origin },
        methods: (ctx) => ({ request: request(ctx) }),
      });
      const { get } = a.router({
        name: "live",
        routes: [a.request.get("lines", "/lines", resolveStream)],
      });
      if (fetch.polyfill) return holds(await failureOf(get("lines")), "requestInit.fetch");
      const items = [];
      for await (const item of await get("lines")) items.push(item);
      same(items, [1, "é"]);
    },

    async "an HTTPError"() {
      const { error } = await shop.safe.get("any", "/status?is=404");
      same([error.name, error.status, error.data], ["HTTPError", 404, "status"]);
    },

    async "a failed connection is retried, and named without its query"() {
      let retries = 0;
      const fetch = retry({ limit: 1, delay: 0, timeout: 5000, onRetry: () => retries++ });
      const error = await failureOf(shop.get("any", { url: "/reset?key=hush", fetch }));
      holds(error, `TypeError: Cannot GET ${origin}/reset (route "any")`);
      same([retries, `${error} ${error.cause}`.includes("hush")], [1, false]);
    },

    async "a timeout and an abort"() {
      const controller = new AbortController();
      const here = shop.with({ signal: controller.signal });
      for (const route of ["any", "raw"]) {
        same(
          (await failureOf(here.get(route, { url: "/silent", timeout: 30 }))).name,
          "TimeoutError",
        );
      }
      const waiting = failureOf(here.get("raw", { url: "/silent", timeout: 5000 }));
      setTimeout(() => controller.abort(), 20);
      same((await waiting).name, "AbortError");
      same((await failureOf(here.get("order", 7))).name, "AbortError");
    },

    async "a TanStack query, which leaves no listener on the router's signal"() {
      const controller = new AbortController();
      const { signal } = controller;
      let listeners = 0;
      for (const [name, change] of [["addEventListener", 1], ["removeEventListener", -1]]) {
        const original = signal[name];
        signal[name] = (...args) => {
          listeners += change;
          original.apply(signal, args);
        };
      }
      const client = new QueryClient({ defaultOptions: { queries: { gcTime: Infinity } } });
      const here = shop.with({ signal });
      same((await client.fetchQuery(here.query.get("order", 7))).url, "/echo/orders/7");
      // happy-dom's own `AbortSignal.any` listens, so only the stand-in for it is held to this.
      if (!AbortSignal.any) same(listeners, 0);
      const waiting = failureOf(client.fetchQuery(here.query.get("any", "/silent")));
      setTimeout(() => controller.abort(), 20);
      same((await waiting).name, "AbortError");
    },

    async "progress and maxSize"() {
      let seen;
      const fetch = progress(({ loaded }) => seen = loaded, maxSize(6));
      same([await shop.get("any", { url: "/chunked", fetch }), seen], [[1, 22], 6]);
      holds(
        await failureOf(shop.get("any", { url: "/chunked", fetch: maxSize(5) })),
        "larger than 5 bytes",
      );
    },
  };
};

/** Runs every check, where there is no test runner, and gives a line for each. */
exports.report = async (origin) => {
  const lines = [];
  for (const [name, check] of Object.entries({ ...exports.onStub, ...exports.onServer(origin) })) {
    try {
      await check();
      lines.push(`ok: ${name}`);
    } catch (error) {
      lines.push(`failed: ${name}: ${error.stack}`);
    }
  }
  return lines;
};
