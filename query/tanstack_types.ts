// The parts of TanStack Query's own objects that a stream's query uses.

/** A query's state. */
export interface QueryState {
  readonly data: unknown;
  readonly error: unknown;
  readonly status: string;
  readonly fetchStatus: string;
  readonly dataUpdateCount: number;
  readonly errorUpdateCount: number;
  readonly isInvalidated: boolean;
  /** Ours: whether the stream that gave the data is yet to reach its end. A persisted cache keeps it. */
  readonly isUnfinished?: boolean;
}

/** A query in the cache. */
export interface Query {
  readonly state: QueryState;
  readonly options: { readonly staleTime?: unknown; readonly initialData?: unknown };
  /** The fetch that is under way. It rejects when that is cancelled. */
  readonly promise: Promise<unknown> | undefined;
  setState(state: Partial<QueryState>): void;
  setData(data: unknown, options: { manual: true }): void;
  cancel(options: { revert: true }): unknown;
  getObserversCount(): number;
  isStatic(): boolean;
}

/** The cache of queries. */
export interface QueryCache {
  find(filters: object): Query | undefined;
  subscribe(listener: (event: { type: string; query: Query }) => void): () => void;
}
