// The ways in which uploads and downloads go wrong on a real host.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { withRequest } from "@hulla/api-request";
import { argsPart, multipart, placeholder, UPLOAD_HEADERS } from "#support/multipart.ts";
import { until } from "#support/server.ts";
import { pause } from "#support/streams.ts";
import { runtimes } from "../../scripts/tools.ts";
import type { Cases, Site } from "./site.ts";

const HEAD = "content-type: multipart/form-data; boundary=edge\r\nx-rpc: m";
const TWO = argsPart([placeholder(0), placeholder(1)]);
const upload = ({ post }: Site, body: BodyInit) => post("upload", body, UPLOAD_HEADERS);

/** Node's `fetch` is the one that loses an answer to a reset. */
const REFUSED_UPLOADS = `
  const outcomes = [];
  for (const [url, megabytes, user] of JSON.parse(process.argv[1])) {
    for (let i = 0; i < 4; i++) {
      const body = new FormData();
      body.append("args", '{"0":{"$file":0,"mark":"m"}}');
      body.append("0", new Blob([new Uint8Array(megabytes * 1e6)]));
      outcomes.push(await fetch(url, { method: "POST", body, headers: { "x-rpc": "m", ...user } }).then(
        async (answer) => (await answer.json(), answer.status),
        (error) => error.cause?.code ?? error.message,
      ));
    }
  }
  console.log(JSON.stringify(outcomes));`;

export const FILES: Cases = {
  async "a name with quotes, a line break, a slash or any letters arrives whole, both ways"(
    { client },
  ) {
    for (const name of ['a"b".png', "a\r\nSet-Cookie: x=1", "../../a\\b", "žluť 😀 %22;'.png"]) {
      const file = await client.call("mirror", new File(["\r\n--\0"], name, { type: "image/png" }));
      assert.deepEqual([file.name, file.type, await file.text()], [name, "image/png", "\r\n--\0"]);
    }
  },

  async "a type arrives as it was, with no charset added"({ client }) {
    for (const type of ["text/plain", "application/json", "text/html;charset=latin1", ""]) {
      assert.equal((await client.call("mirror", new File(["{}"], "a", { type }))).type, type);
    }
  },

  async "5 MB go up and come down, byte for byte"({ client }) {
    const bytes = new Uint8Array(5e6).map((_, index) => index * 7 + (index >> 10));
    const file = await client.call("mirror", new Blob([bytes]));
    const arrived = new Uint8Array(await file.arrayBuffer());
    assert.ok(
      arrived.length === bytes.length && arrived.every((byte, index) => byte === bytes[index]),
    );
  },

  async "a file goes as an attachment with nosniff, and not to an old page"({ ask, post, client }) {
    const { headers, text } = await ask("page");
    assert.deepEqual(
      [text, headers.get("content-disposition"), headers.get("x-content-type-options")],
      ["<script>", "attachment; filename*=UTF-8''a.html", "nosniff"],
    );
    assert.equal(
      (await ask("page", { headers: { "if-none-match": headers.get("etag")! } })).status,
      304,
    );
    assert.equal((await post("page", "{}", { accept: "application/json" })).status, 406);
    assert.equal(await (await client.get("page")).text(), "<script>");
  },

  async "a form on another site makes no upload"({ post, events }) {
    const body = multipart([argsPart("from a form")]);
    const { status, text } = await post("upload", body, {
      "content-type": UPLOAD_HEADERS["content-type"],
    });
    assert.deepEqual([status, await events()], [415, []]);
    assert.match(text, /header x-rpc/);
    assert.match((await post("change", body, UPLOAD_HEADERS)).text, /files: true/);
  },

  async "a part's name writes to no prototype"(site) {
    for (
      const name of [
        "__proto__",
        "__proto__.polluted",
        "constructor[prototype][polluted]",
        "0.length",
      ]
    ) {
      const { status, text } = await upload(
        site,
        multipart([TWO, [name, "x"], ["0", ""], ["1", ""]]),
      );
      assert.deepEqual([status, text.includes("has no placeholder")], [400, true], name);
    }
    const args = `{"0":{"__proto__":${
      JSON.stringify(placeholder(0))
    },"constructor":{"prototype":{"polluted":1}}}}`;
    assert.equal(
      (await upload(site, multipart([["args", args], ["0", "x"]]))).text,
      '{"v":1,"value":["x",[[1]]]}',
    );
    assert.deepEqual(await site.client.call("polluted"), []);
  },

  async "a stated size or count allocates nothing"(site) {
    const sized = multipart([argsPart(placeholder(0, { size: 2 ** 40, length: 2 ** 32 - 1 })), [
      "0",
      "tea",
    ]])
      .replace('name="0"', `name="0"\r\nContent-Length: ${2 ** 40}`);
    assert.equal((await upload(site, sized)).text, '{"v":1,"value":"tea"}');
    const many = Array.from({ length: 101 }, (_, number) => placeholder(number));
    for (const args of [placeholder(2 ** 32 - 2), many]) {
      assert.match((await upload(site, multipart([argsPart(args)]))).text, /at most 100 files/);
    }
  },

  async "a body may have no length, and its files in any order"(site) {
    const body = multipart([TWO, ["1", "two"], ["0", "one"]]);
    const wire = site.open(`${site.base}/upload`, `${HEAD}\r\ntransfer-encoding: chunked`);
    for (const chunk of [body.slice(0, 5), body.slice(5, -9), body.slice(-9), ""]) {
      wire.write(`${chunk.length.toString(16)}\r\n${chunk}\r\n`);
      await pause(10);
    }
    await until(() => wire.received.includes('{"v":1,"value":["one","two"]}'));
  },

  async "no closing boundary, or a part missing, spare, repeated or before args, runs nothing"(
    site,
  ) {
    const [zero, one] = [["0", "a"], ["1", "b"]] as const;
    const causes = [
      [multipart([TWO, zero, one], ""), /before its closing boundary/],
      [multipart([TWO, zero, one], "--edge"), /before its closing boundary/],
      [multipart([argsPart("no files")], "--edge\r\n"), /before its closing boundary/],
      [multipart([TWO, zero]), /"1" is missing/],
      [multipart([TWO, zero, one, ["2", "c"]]), /"2" has no placeholder/],
      [multipart([TWO, zero, one, one]), /"1" is repeated/],
      [multipart([TWO, zero, one, TWO]), /"args" is repeated/],
      [multipart([zero, one, TWO]), /first part must be "args"/],
    ] as const;
    for (const [body, cause] of causes) {
      const { status, text } = await upload(site, body);
      assert.equal(status, 400, `${cause}`);
      assert.match(JSON.parse(text).error.message, cause);
    }
    assert.deepEqual(await site.events(), []);
  },

  async "a stranger is refused before the files have come"(site) {
    const start = multipart([argsPart(placeholder(0))], `--edge\r\n${"x".repeat(1000)}`);
    const wire = site.open(`${site.base}/size`, `${HEAD}\r\ncontent-length: 9000000`, start);
    await until(() => wire.received.includes("Sign in"));
  },

  async "a refused upload's answer reaches a caller that is still sending"(
    { origin, base, client },
  ) {
    const ada = { "x-user": "ada" };
    const uploads = [["size", 5, {}], ["size", 5, { "x-banned": "1" }], ["gone", 5, ada], [
      "size",
      12,
      ada,
    ], ["echo", 5, ada]]
      .map(([route, ...rest]) => [`${origin}${base}/${route}`, ...rest]);
    const args = ["--input-type=module", "-e", REFUSED_UPLOADS, JSON.stringify(uploads)];
    const { stdout } = await promisify(execFile)(runtimes()["Node 20"], args);
    assert.deepEqual(
      JSON.parse(stdout),
      [401, 403, 404, 413, 415].flatMap((status) => Array(4).fill(status)),
    );
    assert.equal(
      await withRequest(client, { headers: ada }).call("size", new Blob([new Uint8Array(9e6)])),
      9e6,
    );
  },

  async "a caller that leaves in mid-file runs nothing, and is not reported"(site) {
    const start = multipart([argsPart(placeholder(0)), ["0", "x".repeat(1000)]], "");
    const wire = site.open(`${site.base}/upload`, `${HEAD}\r\ncontent-length: 9000`, start);
    await pause(100);
    wire.hangUp();
    await pause(150);
    assert.deepEqual(await site.events(), []);
  },
};
