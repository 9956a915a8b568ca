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
} as const;

/** The minified browser bundle of `source`, whose imports are resolved from `folder`. */
export function bundle(source: string, folder: string = ROOT): string {
  return buildSync({
    stdin: { contents: source, resolveDir: folder },
    tsconfig: `${ROOT}/tsconfig.json`,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    // So that tree-shaking is measured, rather than taken on the word of `sideEffects: false`.
    ignoreAnnotations: folder === ROOT,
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
  "ky": 'export { default } from "ky"',
  "ofetch": 'export { ofetch } from "ofetch"',
  "wretch":
    'export { default } from "wretch"; export { default as query } from "wretch/addons/queryString"',
  "openapi-fetch": 'export { default } from "openapi-fetch"',
  "up-fetch": 'export { up } from "up-fetch"',
  "neverthrow": 'export { ok, err, fromThrowable } from "neverthrow"',
};
