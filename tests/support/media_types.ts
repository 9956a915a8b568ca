// One table of media types for the tests of @hulla/api-request and of the generator. Neither package
// imports the other, so this is what keeps their rules, and the types, in agreement.

/** How a body of a media type is read. */
export type MediaKind =
  /** Parsed as JSON. */
  | "json"
  /** Parsed as JSON. Only a generated file also types it as JSON. */
  | "otherJSON"
  /** A string. */
  | "text"
  /** A string where a generated file's document declares one, and otherwise a `Blob`. */
  | "otherText"
  /** A `Blob`. */
  | "blob";

/** The kind of each media type. */
export const MEDIA_KINDS = {
  "application/json": "json",
  "application/json; charset=utf-8": "json",
  "application/problem+json": "json",
  "application/stream+json": "json",
  "text/json": "json",
  "application/x-amz-json-1.0": "otherJSON",
  "application/x-amz-json-1.1": "otherJSON",
  "application/x-json": "otherJSON",
  "application/vnd.shop.v2.json": "otherJSON",
  "text/plain": "text",
  "text/csv; charset=utf-8": "text",
  "text/event-stream": "text",
  "text/event-stream; charset=utf-8": "text",
  "application/xml": "text",
  "image/svg+xml": "text",
  "application/x-yaml": "text",
  "application/x-www-form-urlencoded": "text",
  "application/ndjson": "text",
  "application/x-ndjson": "text",
  "application/jsonl": "text",
  "application/x-jsonl": "text",
  "application/jsonlines": "otherText",
  "application/x-jsonlines": "otherText",
  "application/json-lines": "otherText",
  "application/sdp": "otherText",
  "application/sdp; charset=utf-8": "otherText",
  "application/jwt": "otherText",
  "application/secevent+jwt": "otherText",
  "application/jose": "otherText",
  "application/sql": "otherText",
  "application/graphql": "otherText",
  "application/javascript": "otherText",
  "application/toml": "otherText",
  "application/x-pem-file": "otherText",
  "application/pem-certificate-chain": "otherText",
  "application/octet-stream": "blob",
  "application/pdf": "blob",
  "application/json-seq": "blob",
  "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": "blob",
  "image/png": "blob",
  "video/mp4": "blob",
} as const satisfies Record<string, MediaKind>;

/** A media type of the table. */
export type MediaType = keyof typeof MEDIA_KINDS;

/** The table's entries. */
export const MEDIA_CASES = Object.entries(MEDIA_KINDS) as [MediaType, MediaKind][];

/** The table's streams of items. */
export const STREAM_TYPES = [
  "text/event-stream",
  "text/event-stream; charset=utf-8",
  "application/ndjson",
  "application/x-ndjson",
  "application/jsonl",
  "application/x-jsonl",
  "application/jsonlines",
  "application/x-jsonlines",
  "application/json-lines",
] as const satisfies MediaType[];

/** A stream of this media type whose only item is `json`. */
export function toStreamBody(type: string, json: string): string {
  return type.startsWith("text/event-stream") ? `data: ${json}\n\n` : json;
}

/** A result in a form that `deepEqual` can compare: a `Blob` becomes `{ blob: text }`. */
export async function toComparable(result: unknown): Promise<unknown> {
  return result instanceof Blob ? { blob: await result.text() } : result;
}
