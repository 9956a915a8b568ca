// What every host serves. It runs in the host's process, so a test asks it what has happened there.
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { api } from "@hulla/api";
import { CallError, endpoint, fail, serve, served } from "@hulla/api-rpc";
import { err, ok } from "@hulla/control";

const events: Record<string, string[]> = {};
const note = (id: string, event: string) => void (events[id] ??= []).push(event);

/** Waits until the test has noted an event. */
async function told(id: string, event: string, signal?: AbortSignal) {
  while (!events[id]?.includes(event)) await sleep(5, undefined, signal && { signal });
}

/** Notes when a generator has been closed, which a `finally` cannot if it never started. */
function closing<T>(id: string, items: AsyncGenerator<T>): AsyncIterable<T> {
  const close = () => items.return(undefined).finally(() => note(id, "closed"));
  return { [Symbol.asyncIterator]: () => ({ next: () => items.next(), return: close }) };
}

/** Each file as its text, and each object as a list of its values. */
function textsOf(value: unknown): unknown {
  if (value instanceof Blob) return value.text();
  return value instanceof Object ? Promise.all(Object.values(value).map(textsOf)) : value;
}

class Conflict extends CallError {
  constructor() {
    super(409, "Someone was first");
    Object.assign(this, { name: "Conflict" });
  }
}

const a = api({
  context: { user: null as string | null, id: "", fromHost: "", out: null as Headers | null },
  methods: (ctx) => ({ endpoint: endpoint(ctx) }),
});
const signedIn = a.endpoint.use((ctx) => ctx.user ? { user: ctx.user } : fail(401, "Sign in"));
const careless = a.endpoint.use(() => err("Sign in") as never);

/** Notes what a transaction would do, and strips all but `name` from the result. */
const writing = signedIn.wrap(async ({ id }, next) => {
  note(id, "begin");
  try {
    const result = await next({ tx: "tx" });
    note(id, "commit");
    return result;
  } catch (error) {
    note(id, "rollback");
    throw error;
  }
}).output(z.object({ name: z.string() }));

const Outcome = z.enum(["ok", "fail", "invalid"]);
function rowFor(outcome: z.infer<typeof Outcome>, { tx }: { tx: string }) {
  if (outcome === "fail") return fail(409, "Last owner");
  return { name: outcome === "ok" ? tx : 1 as never, passwordHash: "hush" };
}

const UNSENDABLE: Record<string, () => unknown> = {
  Response: () => new Response("hush"),
  Blob: () => ok(new Blob(["hush"])),
  ReadableStream: () => new ReadableStream(),
  async *AsyncGenerator() {},
};

export const app = a.router({
  name: "app",
  routes: [
    a.endpoint("events", z.string(), (id) => events[id] ?? []),
    a.endpoint("echo", z.unknown(), (value) => value),
    a.endpoint("lists", z.record(z.string(), z.array(z.number())), () => "fine"),
    a.endpoint("host", [], (ctx) => ctx.fromHost),
    a.endpoint("cookies", [], (ctx) => {
      ctx.out!.append("set-cookie", "b=2");
      ctx.out!.append("set-cookie", "c=3");
      ctx.out!.append("vary", "Cookie");
    }),
    signedIn("me", [], (ctx) => ctx.user),
    careless("secret", [], () => "hush"),
    a.endpoint("conflict", [], () => Promise.reject(new Conflict())),
    a.endpoint("crash", [], () => Promise.reject(new Error("hush"))),
    a.endpoint("unsendable", z.string(), (kind) => UNSENDABLE[kind]!()),
    a.endpoint("wait", [], async (ctx) => {
      note(ctx.id, "started");
      await sleep(20_000, undefined, { signal: ctx.signal! }).finally(() => note(ctx.id, "ended"));
    }),
    a.endpoint("late", [], async (ctx) => {
      note(ctx.id, "started");
      await told(ctx.id, "go");
      note(ctx.id, `aborted: ${ctx.signal!.aborted}`);
    }),
    a.endpoint("redirect", [], () => Reflect.get(globalThis, "redirectByNext")("/login")),
    a.endpoint.stream("items", z.array(z.unknown()), async function* (items) {
      yield* items;
    }),
    a.endpoint.stream("burst", z.enum(["end", "fail", "crash"]), async function* (how) {
      for (let n = 0; n < 5000; n++) yield n;
      if (how === "crash") throw new Error("hush");
      if (how === "fail") return fail(409, "Late");
    }),
    // It opens, and then gives each item, only when the test says so.
    a.endpoint.stream("stepped", z.boolean(), async (opensLate, { id, signal }) => {
      note(id, "opening");
      signal.addEventListener("abort", () => note(id, "aborted"));
      if (opensLate) await told(id, "open");
      return closing(
        id,
        async function* () {
          for (let n = 1;; n++) {
            await told(id, `item ${n}`, signal);
            yield n;
          }
        }(),
      );
    }),
    a.endpoint.stream("flood", [], ({ id }) =>
      closing(
        id,
        async function* () {
          for (let n = 1; n <= 20_000; n++) {
            events[id] = [`made ${n}`];
            yield "x".repeat(10_000);
          }
        }(),
      )),
    a.endpoint.get("read", z.unknown(), (value) => value),
    a.endpoint.get("plans", [], () => ["free"], { cache: "public, max-age=60" }),
    signedIn.get("mine", [], (ctx) => ctx.user, { cache: "max-age=60" }),
    a.endpoint("change", [], (ctx) => note(ctx.id, "changed")),
    a.endpoint("small", z.string(), () => "fine", { maxBytes: 20 }),
    a.endpoint("upload", z.unknown(), (value, ctx) => (note(ctx.id, "uploaded"), textsOf(value)), {
      files: true,
    }),
    a.endpoint("mirror", z.instanceof(Blob), (file) => file, { files: true }),
    signedIn("size", z.instanceof(Blob), (file) => file.size, { files: true }),
    a.endpoint.get("page", [], () => new File(["<script>"], "a.html", { type: "text/html" }), {
      files: true,
    }),
    writing("save", Outcome, rowFor),
    writing.get("load", Outcome, rowFor),
    writing("attach", [Outcome, z.instanceof(Blob)], (outcome, _, ctx) => rowFor(outcome, ctx), {
      files: true,
    }),
    writing.stream("rows", Outcome, async function* (outcome, ctx) {
      yield { name: "first" };
      if (outcome === "fail") return fail(409, "Last owner");
      yield rowFor(outcome, ctx) as { name: string };
    }),
    writing.stream("held", [], async function* ({ id, signal }) {
      yield { name: "first" };
      await told(id, "never", signal);
    }),
    a.endpoint("polluted", [], () => [Object.prototype, Array.prototype].flatMap(Object.keys)),
    a.endpoint("note", [z.string(), z.string()], note),
  ],
  adapters: { served },
});

/** How a host mounts the app. `fromHost` reads what it passes after the request. */
export interface Mount<Given> {
  prefix?: string;
  trailingSlash?: boolean;
  fromHost?: (given: Given) => string;
}

export function handlerFor<Given>({ prefix = "/rpc", trailingSlash, fromHost }: Mount<Given> = {}) {
  return serve({
    prefix,
    routers: [app],
    trailingSlash,
    maxBatch: 5,
    cors: { origins: ["https://app.example", "https://admin.example"], credentials: true },
    context({ headers }, out, given: Given) {
      if (headers.has("x-banned")) return fail(403, "Banned");
      const id = headers.get("x-id") ?? "";
      return { user: headers.get("x-user"), id, out, fromHost: fromHost?.(given) ?? "" };
    },
    async onError(error, { request, context }) {
      if (request.headers.has("x-log")) console.error(error);
      await sleep(20);
      note(context!.id, `reported: ${error}`);
    },
  });
}
