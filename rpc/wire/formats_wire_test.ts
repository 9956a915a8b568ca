// The bytes of a GET, an upload, a download and a batch. As in wire_test.ts, these literals never change.
import assert from "node:assert/strict";
import { test } from "node:test";
import { api } from "@hulla/api";
import { batch, remote } from "@hulla/api-rpc";
import { type Owner, type Reply, serve as record } from "#support/server.ts";
import { type shelf, startShelf } from "#support/shelf.ts";
import { post, type users } from "#support/users.ts";

const GET = "/shelf/echo?args=%7B%220%22%3A%22a+%C3%A9%22%2C%221%22%3A1%7D";
const GET_RESPONSE = '{"v":1,"value":{"first":"a é","second":1}}';

const PLACEHOLDERS =
  '{"0":{"$file":0,"mark":"MARK","name":"a \\"é\\".png","type":"image/png","lastModified":5}}';
const UPLOAD = [
  "--BOUNDARY",
  'Content-Disposition: form-data; name="args"; filename="args"',
  "Content-Type: application/octet-stream",
  "",
  PLACEHOLDERS,
  "--BOUNDARY",
  'Content-Disposition: form-data; name="0"; filename="file"',
  "Content-Type: image/png",
  "",
  "tea",
  "--BOUNDARY--",
].join("\r\n");
const FILE_HEADERS = {
  "content-type": "image/png",
  "content-length": "3",
  "content-disposition": "attachment; filename*=UTF-8''a%20%22%C3%A9%22.png",
  "x-content-type-options": "nosniff",
  "x-rpc-file":
    "%7B%22name%22%3A%22a%20%5C%22%C3%A9%5C%22.png%22%2C%22type%22%3A%22image%2Fpng%22%2C%22lastModified%22%3A5%7D",
};

const BATCH = String
  .raw`{"calls":[{"path":"users/byId","body":"{\"0\":\"7\"}"},{"path":"users/reserve","body":"{\"0\":\"ada\"}"},{"path":"shelf/describe","body":"{\"0\":1}"}]}`;
const BATCH_RESPONSE = String
  .raw`{"v":1,"answers":[{"status":200,"body":"{\"v\":1,\"value\":{\"id\":\"7\"}}"},{"status":409,"body":"{\"v\":1,\"error\":{\"name\":\"CallError\",\"message\":\"Taken\",\"data\":{\"name\":\"ada\"},\"returned\":true}}"},{"status":406,"body":"{\"v\":1,\"error\":{\"message\":\"This route may give a file: call it outside a batch\"}}","alone":true}]}`;

async function createClients(t: Owner, reply: Reply) {
  const server = await record(t, reply);
  const b = api({ context: { baseURL: server.url, requestInit: { fetch: batch() } } });
  return {
    server,
    shelf: b.router({ name: "shelf", routes: remote<typeof shelf>() }),
    users: b.router({ name: "users", routes: remote<typeof users>() }),
  };
}

test("the handler sends the pinned responses to a GET, a batch and an upload", async (t) => {
  const { baseURL } = await startShelf(t, { maxBatch: 3 });
  assert.equal(await (await fetch(baseURL + GET)).text(), GET_RESPONSE);
  assert.equal(await (await fetch(`${baseURL}/$batch`, post(BATCH))).text(), BATCH_RESPONSE);
  const headers = { "content-type": "multipart/form-data; boundary=BOUNDARY", "x-rpc": "MARK" };
  const file = await fetch(`${baseURL}/shelf/mirror`, post(UPLOAD, headers));
  assert.equal(await file.text(), "tea");
  assert.deepEqual(
    Object.keys(FILE_HEADERS).map((name) => file.headers.get(name)),
    Object.values(FILE_HEADERS),
  );
});

test("the client sends the pinned GET", async (t) => {
  const { server, shelf } = await createClients(t, (res) => res.end(GET_RESPONSE));
  assert.deepEqual(await shelf.get("echo", "a é", 1), { first: "a é", second: 1 });
  assert.deepEqual([server.last().method, server.last().url], ["GET", GET]);
});

test("the client sends the pinned upload, and reads the pinned file", async (t) => {
  const { server, shelf } = await createClients(
    t,
    (res) => res.writeHead(200, FILE_HEADERS).end("tea"),
  );
  const file = await shelf.call(
    "mirror",
    new File(["tea"], 'a "é".png', { type: "image/png", lastModified: 5 }),
  );
  assert.deepEqual([file.name, file.type, file.lastModified, await file.text()], [
    'a "é".png',
    "image/png",
    5,
    "tea",
  ]);
  const { body, headers } = server.last();
  const boundary = headers["content-type"]!.replace(/^multipart\/form-data; boundary=|"/g, "");
  // Runtimes differ on whether the body ends with a line break.
  assert.equal(
    body.replaceAll(boundary, "BOUNDARY").replace(`${headers["x-rpc"]}`, "MARK").trimEnd(),
    UPLOAD,
  );
  assert.equal(headers.accept, "application/json, application/octet-stream");
});

test("the client sends the pinned batch, and reads its response", async (t) => {
  const { server, shelf, users } = await createClients(
    t,
    (res, _, count) => res.end(count === 1 ? BATCH_RESPONSE : '{"v":1,"value":1}'),
  );
  const outcomes = await Promise.all([
    users.call("byId", "7"),
    users.call("reserve", "ada").catch(({ status }) => status),
    shelf.call("describe", 1),
  ]);
  assert.deepEqual(outcomes, [{ id: "7" }, 409, 1]);
  assert.deepEqual(server.received.map(({ url, body }) => [url, body]), [["/$batch", BATCH], [
    "/shelf/describe",
    '{"0":1}',
  ]]);
});
