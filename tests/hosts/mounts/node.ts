// Serves the app on Node in the way that the first argument names, and prints its port.
import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import process from "node:process";
// @ts-types="@types/express"
import express, { type RequestHandler } from "express";
import Fastify, { type FastifyRequest } from "fastify";
import { Hono } from "hono";
import { toNodeHandler } from "srvx/node";
import { nodeListener } from "@hulla/api-rpc";
import { handlerFor } from "../app.ts";

const PARSER_LIMIT = 2 ** 23;
const earlierFor = ({ headers }: Pick<IncomingMessage, "headers">) => ({
  "vary": "Origin",
  "x-earlier": "kept",
  ...headers["x-policy"] && { "cache-control": `${headers["x-policy"]}` },
  ...headers["x-cookie"] === "early" && { "set-cookie": "a=1" },
});
const fromHost = (req: IncomingMessage) => req.socket.remoteAddress!;
const listener = nodeListener(handlerFor({ fromHost }));
const bySrvx = (fetch: (request: Request, more: never) => unknown) =>
  toNodeHandler(fetch as never) as RequestListener;

/** Sets a cookie as the headers go out, as session middleware does. */
const lateCookie: RequestHandler = (req, res, next) => {
  const { writeHead } = res;
  if (req.headers["x-cookie"] === "late") {
    res.writeHead = (...args: unknown[]) =>
      Reflect.apply(writeHead, res.setHeader("set-cookie", "late=1"), args);
  }
  next();
};

/** An app with its own headers, and its own check on one path. */
function expressWith(...middleware: RequestHandler[]) {
  const app = express()
    .set("env", "test") // or it would log what its own parser refuses
    .use((req, res, next) => void (res.set(earlierFor(req)), next()))
    .use(lateCookie)
    .use(
      "/rpc/app/host",
      (req, res, next) => req.headers["x-stranger"] ? res.sendStatus(403) : next(),
    );
  for (const each of middleware) app.use(each);
  return app;
}

async function fastify(): Promise<RequestListener> {
  const app = Fastify({ bodyLimit: PARSER_LIMIT });
  app.register(createRequire(import.meta.url)("@fastify/multipart"));
  app.addHook("onRequest", (request, reply, done) => {
    reply.headers(earlierFor(request));
    done();
  });
  app.addHook("onSend", ({ headers }, reply, _body, done) => {
    reply.header("x-hook", "ran");
    if (headers["x-cookie"] === "late") reply.header("set-cookie", "late=1");
    done();
  });
  app.register((scope, _options, done) => {
    scope.removeContentTypeParser("multipart/form-data");
    scope.addContentTypeParser("multipart/form-data", (_request, _body, parsed) => parsed(null));
    scope.all("/rpc/*", nodeListener(handlerFor({ fromHost: ({ ip }: FastifyRequest) => ip })));
    done();
  });
  await app.ready();
  return app.routing;
}

const MOUNTS: Record<string, () => RequestListener | Promise<RequestListener>> = {
  "node:http": () => listener,
  "srvx": () => bySrvx(handlerFor()),
  "Express": () => expressWith().use("/rpc", listener),
  "Express with its JSON parser and compression": () => {
    const compression = createRequire(import.meta.url)("compression");
    return expressWith(compression({ threshold: 0 }), express.json({ limit: PARSER_LIMIT }))
      .all("/rpc/*path", listener);
  },
  "srvx behind Express's JSON parser": () =>
    express().use(express.json()).use(bySrvx(handlerFor())),
  "Express, by a path that matches the whole URL": () =>
    express().use("/rpc/*rest", (req, _res, next) => {
      Object.assign(req.setEncoding("utf8"), { raw: "the app's own" });
      next();
    }, listener),
  "Fastify": fastify,
  "Hono": () => {
    const handler = handlerFor();
    return bySrvx(new Hono().all("/rpc/*", (c) => handler(c.req.raw, undefined)).fetch);
  },
  "Hono under a base path": () => {
    const handler = handlerFor({ prefix: "/api/rpc" });
    const inner = new Hono().all("/rpc/*", (c) => handler(c.req.raw, undefined));
    return bySrvx(new Hono().route("/api", inner).fetch);
  },
};

const server = createServer(await MOUNTS[process.argv[2]!]!()).listen(0, "127.0.0.1");
await once(server, "listening");
console.log(`${(server.address() as AddressInfo).port}`);
