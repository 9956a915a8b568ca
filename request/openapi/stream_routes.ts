import type { AnyTable, ItemStream, OpenRoutes } from "@hulla/api/adapter";
import { ACCEPT_STREAMS, anyFramer } from "../stream/framing.ts";
import { resolveStream } from "../stream/resolve_stream.ts";
import type {
  HasContent,
  OpenAPIRoute,
  OpenAPISignature,
  SuccessStatus,
} from "./operation_types.ts";
import { routesOf } from "./routes.ts";
import type { Rules } from "./rules.ts";

/** The table of those operations of `Paths` that offer a stream. */
export type OpenAPIStreamTable<Paths extends AnyTable> = {
  [M in "get" | "post" | "put" | "patch" | "delete" | "head" | "options"]: {
    [P in PathsWithStream<Paths, M>]: OpenAPIStreamSignature<Paths[P], M, P>;
  };
};

/** @internal */
export type PathsWithStream<Paths extends AnyTable, M extends string> = {
  [P in keyof Paths]: Paths[P] extends Record<M, { responses: infer Responses }>
    ? [StreamsIn<Responses>] extends [never] ? never : P
    : never;
}[keyof Paths];

/** What the operation under the method `M` of a path's `Item` takes, and the stream that it gives. */
export interface OpenAPIStreamSignature<Item extends AnyTable, M extends string, Path> {
  /** One object of `path`, `query`, `header`, `cookie`, `body` and `contentType`. */
  readonly args: OpenAPISignature<Item, M, Path, false>["args"];
  /** What a direct call also takes. */
  readonly otherArgs: OpenAPISignature<Item, M, Path, false>["otherArgs"];
  /** Its items. */
  readonly result: Promise<ItemStream<StreamsIn<Item[M]["responses"]>["item"]>>;
  /** The responses by status, as the document has them. */
  readonly responses: Item[M]["responses"];
  /** The route object. */
  readonly call: OpenAPIRoute<Path & string, M, this["args"], this["result"]>;
}

/**
 * Our generator states the item as one more response, named `stream`. Other `paths` have only the
 * media type's schema.
 * @internal
 */
export type StreamsIn<Responses> = [Responses] extends [never] ? never
  : Responses extends { stream: HasContent }
    ? { item: Responses["stream"]["content"][keyof Responses["stream"]["content"]] }
  : StreamOf<Responses[keyof Responses & SuccessStatus]>;

/** @internal */
export type StreamOf<Response> = Response extends HasContent
  ? [Response["content"]] extends [never] ? never
  : [keyof Response["content"] & StreamType] extends [never] ? never
  : { item: UnlessText<Response["content"][keyof Response["content"] & StreamType]> }
  : never;

/**
 * A schema of text describes the whole body, and says nothing of its items.
 * @internal
 */
export type UnlessText<Schema> = [Schema] extends [string | Blob] ? unknown : Schema;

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
 * Routes for the operations of a document that offer server-sent events, NDJSON or JSON Lines. Each
 * gives a stream of parsed items, as `resolveStream` does.
 *
 * @example
 * ```ts
 * import { api } from "@hulla/api";
 * import { openapiStream } from "@hulla/api-request/openapi";
 *
 * type paths = { "/ticks": { get: { responses: { 200: { content: { "application/jsonl": { at: number } } } } } } };
 *
 * const headers = { "content-type": "application/jsonl" };
 * const fetch = () => new Response('{"at":1}', { headers }); // stands in for a server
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
  return routesOf(rules, () => resolveStream, streamTypesOf);
}

/** The streams among what an operation asks for. Where it also offers JSON, the rules name only that. */
function streamTypesOf(accept = ""): string {
  return accept.split(", ").filter(anyFramer).join(", ") || ACCEPT_STREAMS;
}
