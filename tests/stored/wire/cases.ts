// The calls whose requests and responses version_1.json stores, as 2.2.0 sent them.
import { z } from "zod";
import type * as today from "../../../mod.ts";

/** The packages of any release from 2.2.0 on. */
export type Library = typeof today;

function createRouter({ api, endpoint, fail, ok, served }: Library) {
  const a = api({ methods: (ctx) => ({ endpoint: endpoint(ctx) }) });
  const Photos = z.object({ title: z.string(), photos: z.array(z.instanceof(File)) });
  return a.router({
    name: "shop",
    routes: [
      a.endpoint("price", z.string("Not text"), (item) => item ? 4 : fail(404, "Not sold", [0])),
      a.endpoint.get("search", [z.string(), z.number().optional()], (text, page) => [text, page]),
      a.endpoint.stream("count", z.boolean(), async function* (fails) {
        yield* ["é\n", null, ok(1)];
        if (fails) return fail(409, "Late", [1]);
      }),
      a.endpoint(
        "upload",
        Photos,
        async ({ title, photos }) => [title, await Promise.all(photos.map(describe))],
        { files: true },
      ),
      a.endpoint.get("download", [], photo, { files: true }),
    ],
    adapters: { served },
  });
}

const photo = () => new File(["tea\r\n"], 'a "é".png', { type: "image/png", lastModified: 5 });
const PHOTO = ['a "é".png', "image/png", 5, "tea\r\n"];
const describe = async (file: File) => [file.name, file.type, file.lastModified, await file.text()];

/** The server of these cases. */
export function createHandler(library: Library) {
  return library.serve({ prefix: "/rpc", routers: [createRouter(library)], maxBatch: 5 });
}

/** Their client, which batches. */
export function createClient(library: Library, origin: string, next?: today.Fetch) {
  const { api, batch, failed, remote } = library;
  return api({ context: { baseURL: `${origin}/rpc`, requestInit: { fetch: batch({}, next) } } })
    .router({
      name: "shop",
      routes: remote<ReturnType<typeof createRouter>>(),
      adapters: { failed },
    });
}

type Client = ReturnType<typeof createClient>;

async function readStream(shop: Client, fails: boolean) {
  const items: unknown[] = [];
  try {
    for await (const item of await shop.stream("count", fails)) {
      items.push(typeof item === "object" && item?.isOk() ? `Ok ${item.value}` : item);
    }
  } catch (error) {
    if (!shop.failed.stream("count", error, 409)) throw error;
    items.push([error.message, error.data]);
  }
  return items;
}

/** Each case makes one request, and resolves to `expected`. */
export const CASES: Record<string, { run(shop: Client): Promise<unknown>; expected: unknown }> = {
  "a GET": { run: (shop) => shop.get("search", "a é&", 2), expected: ["a é&", 2] },
  "a get that is too long for a URL": {
    run: async (shop) => `${(await shop.get("search", "é".repeat(400)))[0]}`.length,
    expected: 400,
  },
  "a stream": { run: (shop) => readStream(shop, false), expected: ["é\n", null, "Ok 1"] },
  "a stream that fails": {
    run: (shop) => readStream(shop, true),
    expected: ["é\n", null, "Ok 1", ["Late", [1]]],
  },
  "an upload": {
    run: (shop) => shop.call("upload", { title: "a\nb", photos: [photo(), photo()] }),
    expected: ["a\nb", [PHOTO, PHOTO]],
  },
  "a download": { run: async (shop) => describe(await shop.get("download")), expected: PHOTO },
  "a batch": {
    run: (shop) =>
      Promise.all([
        shop.call("price", "tea"),
        shop.call("price", "").catch((error) =>
          shop.failed.call("price", error, 404) && error.data
        ),
        shop.call("price", 1 as never).catch((error) => error.issues),
      ]),
    expected: [4, [0], [{ path: [], message: "Not text" }]],
  },
};
