// How several calls cross as one request. It is always plain JSON: each call's own body and answer are
// text inside it, exactly as they would have gone alone. forms_wire_test.ts pins it.

/** The last segment of a batch's path, right under the prefix. An endpoint's path has two there. */
export const BATCH_NAME = "$batch";

/** The body of a batch. */
export interface BatchRequest {
  readonly calls: readonly BatchedCall[];
}

export interface BatchedCall {
  /** The router's name, a slash, and the endpoint's. */
  readonly path: string;
  readonly body: string;
}

/** The answer to a batch, in the order of its calls. */
export interface BatchResponse {
  readonly v: 1;
  readonly answers: readonly BatchedResponse[];
}

export interface BatchedResponse {
  readonly status: number;
  readonly body: string;
  /** The call has not run, and must be sent by itself: its answer may be a file. */
  readonly alone?: true;
}
