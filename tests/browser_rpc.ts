// Part of `deno task test:browser`. A page on one loopback origin calls a handler on another, with cookies.
import assert from "node:assert/strict";
import type { IncomingMessage } from "node:http";
import { test } from "node:test";
import { z } from "zod";
import { fail, nodeListener, serve, served } from "@hulla/api-rpc";
import { openPage } from "#support/chromium.ts";
import { listen, type Owner, until } from "#support/server.ts";
import { onServer as a } from "#support/users.ts";
import { bundle } from "../bench/size.ts";

const LIBRARY = bundle(`
  import { api } from "@hulla/api";
  import { isNetworkError, uploadProgress, withRequest } from "@hulla/api-request";
  import { batch, remote } from "@hulla/api-rpc";
  const context = { baseURL: new URLSearchParams(location.search).get("api"), requestInit: { credentials: "include", fetch: batch() } };
  const app = api({ context }).router({ name: "app", routes: remote() });
  const reports = [];
  const watched = withRequest(app, { fetch: uploadProgress((now) => reports.push(now)) });
  Object.assign(globalThis, { app, watched, reports, isNetworkError, uploadProgress, withRequest });`);

const MB = 2 ** 20;

async function start(t: Owner) {
  const ran: string[] = [];
  const gate = { isOpen: true, version: 1 };
  const signedIn = a.endpoint.use(async ({ user, route }) => {
    if (!user) return fail(401, "Sign in");
    await until(() => gate.isOpen, 30_000);
    ran.push(route);
    return { user };
  });
  const routes = [
    a.endpoint("signIn", [], () => {}),
    signedIn("greet", z.number(), (number, { user }) => `${user} ${number}`),
    signedIn("upload", z.file(), ({ name, size }) => (ran.push("saved"), { name, size }), {
      files: true,
      maxBytes: 100 * MB,
    }),
    signedIn("mirror", z.file(), (file) => file, { files: true }),
    signedIn.stream("letters", z.file(), async function* (file) {
      for (const letter of await (file as File).text()) {
        yield letter;
        await until(() => gate.version > 1);
      }
    }, { files: true }),
    signedIn.get("download", [], () => new File(["a,b"], 'žluť "1".csv', { type: "text/csv" }), {
      files: true,
    }),
    signedIn.get("version", [], () => gate.version),
    a.endpoint.get("plans", [], () => gate.version, { cache: "public, max-age=60" }),
  ];

  const pages = async () => {
    const server = await listen((_, res) =>
      res.setHeader("content-type", "text/html").end(`<script type="module">${LIBRARY}</script>`)
    );
    t.after(server.close);
    return server.url;
  };
  const [own, third] = [await pages(), await pages()];
  const listener = nodeListener(serve({
    prefix: "/rpc",
    routers: [a.router({ name: "app", routes, adapters: { served } })],
    maxBatch: 20,
    cors: { origins: [own], credentials: true },
    context({ url, headers }, out) {
      if (url.endsWith("/signIn")) out.append("set-cookie", "user=ada; HttpOnly; Path=/");
      return { user: headers.get("cookie")?.replace("user=", "") ?? null };
    },
  }));
  const answered: string[] = [];
  const latest: { request?: IncomingMessage } = {};
  const server = await listen((req, res) => {
    latest.request = req;
    res.on(
      "close",
      () =>
        answered.push(
          `${req.method} ${req.url!.replace(/^.*\/|\?.*/g, "")} ${
            res.writableEnded ? res.statusCode : "left"
          }`,
        ),
    );
    listener(req, res);
  });
  t.after(server.close);

  const page = await openPage(t);
  const visit = (origin: string) => page.goto(`${origin}/?api=${server.url}/rpc`);
  await visit(own);
  const run = <T>(code: string) => page.evaluate<T>(`(async () => { ${code} })()`);
  await run('await app.call("signIn")');
  answered.length = 0;
  return { page, run, visit, third, server, gate, ran, answered, latest };
}

const options = { timeout: 120_000 };
const LARGE = `new File([new Uint8Array(${40 * MB})], "large.bin")`;

test(
  "an upload's progress rises before the server has read it all, and it can be cancelled",
  options,
  async (t) => {
    const { page, run, gate, ran, latest, answered } = await start(t);
    type Report = { loaded: number; total: number };
    gate.isOpen = false;
    await run(`globalThis.pending = watched.call("upload", ${LARGE})`);
    await page.waitForFunction("reports.length > 0");
    const early = await run<Report>("return reports.at(-1)");
    assert.ok(early.loaded > 0 && early.loaded < early.total / 2, JSON.stringify(early));
    assert.ok(latest.request!.socket.bytesRead < early.total / 2);
    gate.isOpen = true;
    assert.deepEqual(await run("return await pending"), { name: "large.bin", size: 40 * MB });
    const loads = (await run<Report[]>("return reports.splice(0)")).map(({ loaded }) => loaded);
    assert.deepEqual([loads, loads.at(-1)], [loads.toSorted((x, y) => x - y), early.total]);

    gate.isOpen = false;
    ran.length = 0;
    await run(`globalThis.stop = new AbortController();
    globalThis.pending = watched.with({ signal: stop.signal }).call("upload", ${LARGE}).catch((error) => error.name)`);
    await page.waitForFunction("reports.length > 0");
    assert.equal(await run("stop.abort(); return await pending"), "AbortError");
    gate.isOpen = true;
    await until(() => answered.length === 3);
    assert.deepEqual([answered.slice(0, 2), ran], [["OPTIONS upload 204", "POST upload 200"], [
      "upload",
    ]]);
  },
);

test(
  "under uploadProgress, credentials, failures and streams work as with fetch",
  options,
  async (t) => {
    const { run, gate, server } = await start(t);
    const small = 'new File(["ab"], "a")';
    for (const credentials of ["same-origin", "omit"]) {
      const refused =
        `withRequest(watched, { credentials: "${credentials}" }).call("upload", ${LARGE})`;
      assert.equal(await run(`return await ${refused}.catch(String)`), "CallError: Sign in");
    }
    const throwing =
      "withRequest(app, { fetch: uploadProgress(() => { throw new RangeError('Mine') }) })";
    assert.equal(
      await run(`return await ${throwing}.call("upload", ${LARGE}).catch(String)`),
      "RangeError: Mine",
    );
    const raw =
      `await uploadProgress(() => {})(new Request("${server.url}/rpc/app/gone", { method: "POST", body: "a" }))`;
    assert.deepEqual(
      await run(
        `const { status, url, redirected, headers } = ${raw}; return [status, url, redirected, headers.get("content-type")]`,
      ),
      [404, `${server.url}/rpc/app/gone`, false, "application/json"],
    );

    assert.equal(
      await run(
        `globalThis.letters = await watched.stream("letters", ${small}); return (await letters.next()).value`,
      ),
      "a",
    );
    gate.version++;
    assert.deepEqual(await run("return await Array.fromAsync(letters)"), ["b"]);
    const lines =
      'new File([Uint8Array.of(239, 187, 191, 233)], "a", { type: "application/jsonl" })';
    assert.deepEqual(
      await run(`return [...await (await watched.call("mirror", ${lines})).bytes()]`),
      [239, 187, 191, 233],
    );
    await server.close();
    assert.equal(
      await run(`return await watched.call("upload", ${small}).catch(isNetworkError)`),
      true,
    );
  },
);

test("a file comes down by a call, and by a link", options, async (t) => {
  const { page, run, server } = await start(t);
  for (const _ of ["fresh", "revalidated"]) {
    const described = await run(
      'const file = await app.get("download"); return [file.name, file.type, await file.text()]',
    );
    assert.deepEqual(described, ['žluť "1".csv', "text/csv", "a,b"]);
  }
  const download = page.waitForEvent("download");
  await run(`location.href = "${server.url}/rpc/app/download"`);
  assert.match((await download).suggestedFilename(), /^žluť .1.\.csv$/);
});

test(
  "a get needs no preflight, and is revalidated by a 304 or served from the cache",
  options,
  async (t) => {
    const { run, gate, answered } = await start(t);
    const both = () => run('return [await app.get("version"), await app.get("plans")]');
    assert.deepEqual([await both(), await both()], [[1, 1], [1, 1]]);
    gate.version = 2;
    assert.deepEqual(await both(), [2, 1]);
    await until(() => answered.length >= 4);
    assert.deepEqual(answered, [
      "GET version 200",
      "GET plans 200",
      "GET version 304",
      "GET version 200",
    ]);
  },
);

test("twelve calls take one preflight and one request", options, async (t) => {
  const { run, answered } = await start(t);
  const twelve = () =>
    run('return await Promise.all(Array.from({ length: 12 }, (_, n) => app.call("greet", n)))');
  assert.deepEqual(await twelve(), Array.from({ length: 12 }, (_, n) => `ada ${n}`));
  await twelve();
  await until(() => answered.length >= 3);
  assert.deepEqual(answered, ["OPTIONS $batch 204", "POST $batch 200", "POST $batch 200"]);
});

test(
  "a real form and a script on a third origin are both refused, though the cookie goes",
  options,
  async (t) => {
    const { page, run, visit, third, server, ran, answered, latest } = await start(t);
    await visit(third);
    const calls = [
      'app.call("greet", 1)',
      'watched.call("upload", new File(["a"], "a"))',
      'app.get("plans")',
    ];
    for (const call of calls) {
      assert.equal(
        await run(`return await ${call}.catch(isNetworkError)`),
        true,
        call,
      );
    }
    const blind =
      '{ method: "POST", mode: "no-cors", credentials: "include", body: \'{"0":1}\', headers: { "content-type": "application/json" } }';
    await run(`await fetch("${server.url}/rpc/app/greet", ${blind}).catch(() => {})`);

    await page.setContent(
      `<form method="post" enctype="multipart/form-data" action="${server.url}/rpc/app/upload">
    <input name="args" value='{"0":{"$file":0,"mark":null,"name":"a"}}'><input name="0" type="file"><button>Send</button></form>`,
    );
    const posted = page.waitForResponse(/upload/);
    await page.getByRole("button", { name: "Send" }).click();
    assert.equal((await posted).status(), 415);
    assert.equal(latest.request!.headers.cookie, "user=ada");
    await until(() => answered.length >= 5);
    assert.deepEqual(answered.slice(0, 5), [
      "OPTIONS greet 403",
      "OPTIONS upload 403",
      "GET plans 200",
      "POST greet 415",
      "POST upload 415",
    ]);
    assert.deepEqual(ran, []);
  },
);
