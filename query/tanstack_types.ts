// The subset of TanStack Query's types that stream queries use, declared here because this package
// does not depend on TanStack Query.

/** A subset of TanStack Query's `QueryState`, plus one field that this package adds. */
export interface QueryState {
  readonly data: unknown;
  readonly error: unknown;
  readonly status: string;
  readonly fetchStatus: string;
  readonly dataUpdateCount: number;
  readonly errorUpdateCount: number;
  readonly isInvalidated: boolean;
  /** Added by this package: true until the stream completes. It is part of a persisted cache. */
  readonly isUnfinished?: boolean;
}

/** A subset of TanStack Query's `Query` class. */
export interface Query {
  readonly state: QueryState;
  readonly options: { readonly staleTime?: unknown; readonly initialData?: unknown };
  /** The fetch in progress. It rejects if the query is cancelled. */
  readonly promise: Promise<unknown> | undefined;
  setState(state: Partial<QueryState>): void;
  setData(data: unknown, options: { manual: true }): void;
  cancel(options: { revert: true }): unknown;
  getObserversCount(): number;
  isStatic(): boolean;
}

/** A subset of TanStack Query's `QueryCache` class. */
export interface QueryCache {
  find(filters: object): Query | undefined;
  subscribe(listener: (event: { type: string; query: Query }) => void): () => void;
}
