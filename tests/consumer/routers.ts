// A user's module. It exports one of everything, unannotated, so that its declarations can be emitted
// only if the packages export each type that turns up in them.
import * as hulla from "./hulla.ts";
import {
  api,
  err,
  input,
  method,
  ok,
  output,
  query,
  request,
  resolve,
  rq,
  safe,
  swr,
} from "./hulla.ts";

export interface Order {
  id: string;
}
const anyOrder: hulla.StandardSchema<Order> = {
  "~standard": { validate: (value) => ({ value: value as Order }) },
};

export const a = api({ context: { baseURL: "" }, methods: (ctx) => ({ request: request(ctx) }) });
export const { procedure, router } = a;
export const fetcher = hulla.retry({}, hulla.maxSize(1000, hulla.progress(() => {})));
export const source = (id: string) => rq({ url: "/orders/:id", params: { id }, fetch: fetcher });
export const checked = [
  input(anyOrder, (order) => order.id),
  output(anyOrder),
  output(anyOrder, resolve),
] as const;
export const text = hulla.resolveAs("text");
export const half = (n: number) => n % 2 ? err(n, "odd") : ok(n / 2);
export const routes = [
  a.procedure("half", half),
  a.procedure("route", () => 0, (_, ctx) => ctx),
  a.request.get("byId", source, resolve<Order>),
  a.request.get(
    "orNull",
    "/orders/:id?expand",
    hulla.onStatus(hulla.resolveFull<Order>, { 404: () => null }),
  ),
  method("put", a.request.post("save", (data: Order) => ({ url: "/orders", data }), checked[2])),
] as const;
export const orders = a.router({
  name: "orders",
  routes,
  adapters: {
    query: query.query,
    infiniteQuery: query.infiniteQuery,
    mutation: query.mutation,
    queryKey: query.queryKey,
    queryFilter: query.queryFilter,
    swr: swr.swr,
    swrInfinite: swr.swrInfinite,
    swrMutation: swr.mutation,
    keyFilter: swr.keyFilter,
    safe,
  },
});
export const shared = { query: query.query, safe };
export const second = a.router({ name: "second", routes, adapters: shared });
export const detached = [
  orders.get,
  orders.with,
  orders.query.get,
  orders.swr.get,
  orders.safe.get,
  orders.queryKey,
] as const;
export const made = () => ({
  query: orders.query.get("byId", "7"),
  infinite: orders.infiniteQuery.get("byId", (page) => [page], "1"),
  mutation: orders.mutation.put("save"),
  swr: orders.swr.get("byId", swr.skip),
  swrInfinite: orders.swrInfinite.get("byId", (index) => [`${index}`]),
  swrMutation: orders.swrMutation.put("save"),
  filters: [orders.queryFilter(), orders.keyFilter()],
  safe: [orders.safe.get("byId", "7"), orders.safe.call("half", 1)],
  chained: half(1).map(String).andThen((value) => ok(value)).mapErr(String).pair(),
  caught: [hulla.tcf({ try: () => 1 }), hulla.result(Promise.resolve(1)), hulla.all([half(1)])],
  plain: hulla.plain(half(1)),
  partial: orders.queryKey.put("save", query.partial({ id: "7" })),
  stubbed: hulla.withRequest(orders, {}).routerName,
  revived: hulla.revive(half(1)),
  generated: hulla.gen(function* () {
    return yield* half(1);
  }),
});

export const onServer = api({
  context: { user: "" },
  methods: (ctx) => ({ endpoint: hulla.endpoint(ctx) }),
});
export const guarded = onServer.endpoint.use((ctx) => ({ name: ctx.user }));
export const stock = onServer.router({
  name: "stock",
  routes: [
    guarded(
      "check",
      anyOrder,
      (order) => order.id ? ok({ at: new Date(0), ids: [1] }) : err("none", "gone"),
    ),
    guarded.use(() => Math.random() < 2 ? {} : hulla.fail(401, "No"))(
      "hold",
      anyOrder,
      (order) => order.id ? 1 : hulla.fail(409, "Gone", { at: new Date(0) }),
    ),
    guarded("sizes", [anyOrder, anyOrder], () => ({ all: new Map<string, number>() })),
  ],
  adapters: { served: hulla.served },
});
export const moved = [
  method("run", a.procedure("one", () => 1)),
  method("run", guarded("one", [], () => 1)),
] as const;
export const move = <R extends hulla.AnyRoute>(route: R) => method("run", route);
export const optional = a.request.get("optional", "/orders/:id", (req, ctx) => resolve(req, ctx));
export const optionalRouter = a.router({ name: "r", routes: [optional] });
export const passing = hulla.output(
  anyOrder,
  (id: string) => id ? { id } : hulla.fail(404, "None"),
);
export const handler = hulla.serve({
  prefix: "/rpc",
  routers: [stock],
  context: () => ({ user: "ada" }),
});
export const listener = hulla.nodeListener(handler);
export const refusal = hulla.fail(404, "None", [1]);
export const refusing = guarded.use(() => Math.random() < 2 ? { at: 1 } : refusal);
export const holding = refusing("hold", [], () => refusal);
export const remoteRoutes = hulla.remote<typeof stock>();
export const remoteStock = a.router({ name: "stock", routes: remoteRoutes, adapters: shared });
export const remotely = () =>
  [
    remoteStock.query.call("check", { id: "7" }),
    remoteStock.call("sizes", { id: "7" }, { id: "8" }),
  ] as const;

export interface Paths {
  "/orders/{id}": {
    get: {
      parameters: { path: { id: string } };
      responses: Record<200 | 404, { content: { "application/json": Order } }>;
    };
  };
}
export const documentRoutes = [hulla.openapi<Paths>(), hulla.openapiFull<Paths>()] as const;
export const described = a.router({
  name: "described",
  routes: documentRoutes[0],
  adapters: { ...shared, failed: hulla.failed },
});
export const byDocument = () =>
  [described.failed.get, described.query.get("/orders/{id}", { path: { id: "7" } })] as const;

export const logged = a.router({
  name: "logged",
  routes: [],
  adapters: { log: (adapter: hulla.RouterAdapter): () => string => () => adapter.routerName },
});

export const ticking = guarded.stream("ticks", anyOrder, async function* (order) {
  yield { at: new Date(0) };
  if (!order.id) return hulla.fail(410, "Gone");
});
export const live = a.router({
  name: "live",
  routes: [ticking],
  adapters: { served: hulla.served },
});
export const remoteLive = a.router({
  name: "live",
  routes: hulla.remote<typeof live>(),
  adapters: {
    streamedQuery: query.streamedQuery,
    liveQuery: query.liveQuery,
    subscription: swr.subscription,
    ...shared,
  },
});
export const streaming = () =>
  [
    remoteLive.stream("ticks", { id: "7" }),
    remoteLive.streamedQuery.stream("ticks", { id: "7" }),
    remoteLive.liveQuery.stream,
    remoteLive.subscription.stream("ticks", { id: "7" }),
    hulla.resume(() => live.stream("ticks", { id: "7" })),
    a.request.get("events", "/events", hulla.resolveEvents),
    hulla.openapiStream<Paths>(),
  ] as const;

export interface Db {
  transaction<T>(work: (db: Db) => Promise<T>): Promise<T>;
}
export const backEnd = hulla.serverApi<{ db: Db; user: string | null }>();
export const { endpoint: builder, router: serverRouter } = backEnd;
export const signedIn = builder.use(({ user }) => user ? { user } : hulla.fail(401, "No"));
export const inTransaction = (ctx: { db: Db }, next: hulla.Next) =>
  ctx.db.transaction((db) => next({ db }));
export const writing = signedIn.wrap(inTransaction).wrap((_, next, order: Order) =>
  order.id ? next({ at: 1 }) : hulla.fail(403, "No")
);
export const stripping = writing.output(anyOrder);
export const guarding = <CTX extends { user: string }>({ endpoint }: hulla.ServerApi<CTX>) =>
  endpoint.use((ctx) => ctx.user ? { me: ctx.user } : hulla.fail(401, "No"));
export const taking = <Input, Output>(schema: hulla.StandardSchema<Input, Output>) =>
  [signedIn("one", schema, () => 1), signedIn("list", [schema], () => 1)] as const;
export const generically = <T>(load: () => Promise<T>) =>
  [
    signedIn("load", [], load),
    stripping("both", anyOrder, (order) => load().then(() => order)),
  ] as const;
export const traced = <CTX extends object, Added, Failures>(
  base: hulla.EndpointBuilder<CTX, Added, Failures>,
) => base.wrap((_, next) => next({ traceId: "" }));
export const returning = <S extends hulla.StandardSchema<Order>>(schema: S) =>
  writing.output(schema);
export const presetFor = <CTX extends { db: Db }>() => hulla.serverApi<CTX>();
export const ledger = backEnd.router({
  name: "ledger",
  routes: [
    stripping("save", anyOrder, (order) => order.id ? order : hulla.fail(409, "No")),
    stripping.stream("all", [anyOrder], async function* (order) {
      yield order;
    }),
    traced(signedIn).get("trace", [], (ctx) => ctx.traceId),
  ],
  adapters: { query: query.query },
});
export const ledgerFor = (db: Db) => ledger.with({ db, user: null });
export const ledgerHandler = (db: Db) =>
  hulla.serve({ prefix: "", routers: [ledger, stock], context: () => ({ db, user: "" }) });

export const restRoutes = () =>
  hulla.rest(ledger, {
    "GET /trace": { to: "trace", failures: { 401: "No" } },
  });
export const restDocument = () =>
  hulla.openapiDocument({ routes: [restRoutes()], info: { title: "", version: "" } });
export const restHandler = (db: Db) =>
  hulla.serveRest({ prefix: "", routes: [restRoutes()], context: () => ({ db, user: "" }) });
export const describing = hulla.withData("No", anyOrder);
