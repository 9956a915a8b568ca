import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { ROOT } from "../scripts/shell.ts";

/** What is imported for each of our size figures. */
export const IMPORTS = {
  core: 'export { api, method } from "@hulla/api"',
  request: 'export { request, resolve, rq } from "@hulla/api-request"',
  query: 'export { query, mutation, queryKey } from "@hulla/api-query"',
  swr: 'export { swr, mutation, queryKey } from "@hulla/api-swr"',
  control: 'export { ok, err, tcf, result } from "@hulla/control"',
  "rpc client": `export { api } from "@hulla/api"; export { remote } from "@hulla/api-rpc";
    export { query, mutation } from "@hulla/api-query"`,
  "rpc server": `export { api } from "@hulla/api";
    export { CallError, endpoint, serve, served } from "@hulla/api-rpc"`,
  "openapi client":
    `export { api } from "@hulla/api"; export { openapi } from "@hulla/api-request/openapi";
    export { query, mutation } from "@hulla/api-query"`,
} as const;

/** The minified browser bundle of `source`, whose imports are resolved from `folder`. */
export function bundle(source: string, folder: string = ROOT): string {
  return buildSync({
    stdin: { contents: source, resolveDir: folder, loader: "ts" },
    tsconfig: `${ROOT}/tsconfig.json`,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    // So that tree-shaking is measured, rather than taken on the word of `sideEffects: false`.
    ignoreAnnotations: folder === ROOT,
    // An app has these whichever library it picks.
    external: ["react", "react/*", "@tanstack/*"],
    write: false,
  }).outputFiles[0]!.text;
}

/** The bytes of that bundle after gzip at level 9. */
export function bytesOf(source: string, folder?: string): number {
  return gzipSync(bundle(source, folder), { level: 9 }).length;
}

/** The nearest equivalents among the peers. */
export const PEER_IMPORTS: Record<string, string> = {
  "@hulla/api 1.0.5": 'export { api, method } from "hulla-api-1"',
  "tRPC": 'export { initTRPC } from "@trpc/server"',
  "oRPC": 'export { os, createRouterClient } from "@orpc/server"',
  "tRPC client": `export { createTRPCClient, httpLink } from "@trpc/client";
    export { createTRPCOptionsProxy } from "@trpc/tanstack-react-query"`,
  "oRPC client":
    `export { createORPCClient } from "@orpc/client"; export { RPCLink } from "@orpc/client/fetch";
    export { createTanstackQueryUtils } from "@orpc/tanstack-query"`,
  "tRPC server": `export { initTRPC, TRPCError } from "@trpc/server";
    export { fetchRequestHandler } from "@trpc/server/adapters/fetch"`,
  "oRPC server":
    'export { ORPCError, os } from "@orpc/server"; export { RPCHandler } from "@orpc/server/fetch"',
  "ky": 'export { default } from "ky"',
  "ofetch": 'export { ofetch } from "ofetch"',
  "wretch":
    'export { default } from "wretch"; export { default as query } from "wretch/addons/queryString"',
  "openapi-fetch": 'export { default } from "openapi-fetch"',
  "openapi-react-query": `export { default } from "openapi-fetch";
    export { default as hooks } from "openapi-react-query"`,
  "up-fetch": 'export { up } from "up-fetch"',
  "neverthrow": 'export { ok, err, fromThrowable } from "neverthrow"',
};
