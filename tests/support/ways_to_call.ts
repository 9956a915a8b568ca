import { api } from "@hulla/api";
import { batch, failed, remote, serve, type ServedRouter } from "@hulla/api-rpc";
import { host } from "./host.ts";
import type { Owner } from "./server.ts";
import { collect } from "./streams.ts";

/** One way to call an endpoint of one argument, and to test its typed failures. */
export interface Way {
  call(input: unknown): Promise<unknown>;
  failed(error: unknown, status: number): boolean;
}

// deno-lint-ignore no-explicit-any -- the types have tests of their own
type Untyped = any;

/**
 * Serves one function as a `call`, a `get`, an upload and a stream of one item, and returns each way of
 * calling it. It also collects what `onError` gets, and the responses' bodies.
 */
export async function waysToCall(
  t: Owner,
  a: Untyped,
  builder: Untyped,
  schema: unknown,
  fn: (input: Untyped, ctx: Untyped) => unknown,
  context: object = {},
): Promise<{ ways: [string, Way][]; errors: Error[]; bodies: string[] }> {
  const anything = { "~standard": { validate: (value: unknown) => ({ value }) } };
  const router = a.router({
    name: "r",
    routes: [
      builder("post", schema, fn),
      builder.get("read", schema, fn),
      builder(
        "upload",
        [schema, anything],
        (input: unknown, _file: Blob, ctx: unknown) => fn(input, ctx),
        { files: true },
      ),
      builder.stream("feed", schema, async function* (input: unknown, ctx: unknown) {
        const result = await fn(input, ctx);
        if (result instanceof Error) return result;
        yield result;
      }),
      a.endpoint("other", [], () => {}),
    ],
    adapters: { failed },
  });
  const errors: Error[] = [];
  const bodies: string[] = [];
  const handler = serve({
    prefix: "",
    routers: [router as ServedRouter],
    context: () => context,
    maxBatch: 2,
    onError: (error) => errors.push(error as Error),
  });
  const baseURL = await host(t, handler);
  const fetch = batch({}, async (url: string, init) => {
    const response = await globalThis.fetch(url, init);
    bodies.push(await response.clone().text());
    return response;
  });
  const client: Untyped = api({ context: { baseURL, requestInit: { fetch } } })
    .router({ name: "r", routes: remote<ServedRouter>(), adapters: { failed } });
  const direct = router.with(context);

  const way = (on: Untyped, method: string, name: string, ...more: unknown[]): Way => ({
    async call(input): Promise<unknown> {
      const result = await on[method](name, input, ...more);
      return method === "stream" ? (await collect(result))[0] : result;
    },
    failed: (error, status) => on.failed[method](name, error, status),
  });
  const post = way(client, "call", "post");
  const batched = async (input: unknown): Promise<unknown> =>
    (await Promise.all([post.call(input), client.call("other")]))[0];
  const ways = Object.entries({
    "direct": way(direct, "call", "post"),
    "direct stream": way(direct, "stream", "feed"),
    "POST": post,
    "GET": way(client, "get", "read"),
    "batch": { ...post, call: batched },
    "multipart": way(client, "call", "upload", new Blob(["tea"])),
    "stream": way(client, "stream", "feed"),
  });
  return { ways, errors, bodies };
}
