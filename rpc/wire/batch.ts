// The format of a batch: several calls in one request. The outer body is always plain JSON. Each
// call's request and response bodies are strings inside it, exactly as they would be without
// batching. formats_wire_test.ts pins it.

/**
 * Batches are sent to `{prefix}/$batch`. No endpoint can collide: its path has two segments there.
 */
export const BATCH_NAME = "$batch";

/** The request body of a batch. */
export interface BatchRequest {
  readonly calls: readonly BatchedCall[];
}

export interface BatchedCall {
  /** `{router}/{route}`. */
  readonly path: string;
  readonly body: string;
}

/** The response body of a batch. `answers` is in the same order as the request's `calls`. */
export interface BatchResponse {
  readonly v: 1;
  readonly answers: readonly BatchedResponse[];
}

export interface BatchedResponse {
  readonly status: number;
  readonly body: string;
  /** The call did not run. The client must resend it unbatched, because it may return a file. */
  readonly alone?: true;
}
