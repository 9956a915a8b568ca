import type { AnyTable, ItemStream, OpenRoutes } from "@hulla/api/adapter";
import { ACCEPT_STREAMS, createFramer } from "../stream/framing.ts";
import { resolveStream } from "../stream/resolve_stream.ts";
import type {
  HasContent,
  OpenAPIRoute,
  OpenAPISignature,
  SuccessStatus,
} from "./operation_types.ts";
import { createOperationRoutes } from "./routes.ts";
import type { Rules } from "./rules.ts";

/** The route table for the operations in `Paths` that have a streaming response. */
export type OpenAPIStreamTable<Paths extends AnyTable> = {
  [M in "get" | "post" | "put" | "patch" | "delete" | "head" | "options"]: {
    [P in PathsWithStream<Paths, M>]: OpenAPIStreamSignature<Paths[P], M, P>;
  };
};

/** @internal */
export type PathsWithStream<Paths extends AnyTable, M extends string> = {
  [P in keyof Paths]: Paths[P] extends Record<M, { responses: infer Responses }>
    ? [ExtractStream<Responses>] extends [never] ? never : P
    : never;
}[keyof Paths];

/**
 * The argument and item types of the streaming operation with the method `M` in the path item
 * `Item`.
 */
export interface OpenAPIStreamSignature<Item extends AnyTable, M extends string, Path> {
  /** A single object with `path`, `query`, `header`, `cookie`, `body` and `contentType`. */
  readonly args: OpenAPISignature<Item, M, Path, false>["args"];
  /** Extra arguments that only a direct call accepts. */
  readonly otherArgs: OpenAPISignature<Item, M, Path, false>["otherArgs"];
  /** The stream of parsed items. */
  readonly result: Promise<ItemStream<ExtractStream<Item[M]["responses"]>["item"]>>;
  /** The document's responses, by status. */
  readonly responses: Item[M]["responses"];
  /** The route object. */
  readonly call: OpenAPIRoute<Path & string, M, this["args"], this["result"]>;
}

/**
 * An operation's item type. Our generator declares it as an extra response named `stream`. Other
 * generators only provide the media type's schema.
 * @internal
 */
export type ExtractStream<Responses> = [Responses] extends [never] ? never
  : Responses extends { stream: HasContent }
    ? { item: Responses["stream"]["content"][keyof Responses["stream"]["content"]] }
  : ResponseStream<Responses[keyof Responses & SuccessStatus]>;

/** @internal */
export type ResponseStream<Response> = Response extends HasContent
  ? [Response["content"]] extends [never] ? never
  : [keyof Response["content"] & StreamType] extends [never] ? never
  : { item: ItemType<Response["content"][keyof Response["content"] & StreamType]> }
  : never;

/**
 * A string or binary schema describes the whole body, so the item type is unknown.
 * @internal
 */
export type ItemType<Schema> = [Schema] extends [string | Blob] ? unknown : Schema;

/**
 * tests/support/media_types.ts checks this against ../media_types.ts and the generator.
 * @internal
 */
export type StreamType = `${
  | "text/event-stream"
  | `application/${"" | "x-"}${"ndjson" | "jsonl" | "jsonlines" | "json-lines"}`}${
  | ""
  | `;${string}`}`;

/**
 * Creates routes for the operations in an OpenAPI document that respond with server-sent events,
 * NDJSON or JSON Lines. Each resolves to a stream of parsed items, as with `resolveStream`.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { openapiStream } from "@hulla/api-request/openapi";
 *
 * type paths = { "/ticks": { get: { responses: { 200: { content: { "application/jsonl": { at: number } } } } } } };
 *
 * const headers = { "content-type": "application/jsonl" };
 * const fetch = () => new Response('{"at":1}', { headers }); // a stub server
 * const live = api({ context: { requestInit: { fetch } } }).router({ name: "live", routes: openapiStream<paths>() });
 * for await (const tick of await live.get("/ticks")) {
 *   tick.at; // 1
 * }
 * ```
 */
export function openapiStream<Paths extends object>(
  rules?: Rules,
): OpenRoutes<OpenAPIStreamTable<Paths>>;
export function openapiStream(rules?: Rules): object {
  return createOperationRoutes(rules, () => resolveStream, getStreamAccept);
}

/**
 * Keeps only the stream types in an `Accept` header. It falls back to all of them, because the
 * rules list only JSON for an operation that offers both.
 */
function getStreamAccept(accept = ""): string {
  return accept.split(", ").filter(createFramer).join(", ") || ACCEPT_STREAMS;
}
