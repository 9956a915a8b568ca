// Records the page's calls, for the panel that shows them. An app needs none of this.
import { withRequest } from "@hulla/api-request";
import { todos } from "../router.ts";

/** One request, and the call that made it. */
export interface Call {
  readonly id: number;
  readonly cache: string;
  readonly code: string;
  readonly key: string;
  readonly request: string;
  readonly outcome: string;
}

type Todos = typeof todos;
type SWRPair = [key: unknown, fetcher: (key: unknown, options: unknown) => unknown];

const KEPT = 20;
const listeners = new Set<() => void>();
let calls: Call[] = [];

/** The latest calls, newest first, as `useSyncExternalStore` takes them. */
export const callLog = {
  read: (): Call[] => calls,
  subscribe(listener: () => void): () => void {
    listeners.add(listener);
    return () => listeners.delete(listener);
  },
};

/** Gives what `write(todos)` gives, and records each request that comes of it. */
export function shown<T extends object>(write: (router: Todos) => T): T {
  // The bundler numbers a name that it has seen before, as in `todos2`.
  const code = `${write}`.replace(/^.*?=>\s*/, "").replace(/(?<=[a-z])\d+\b/g, "").replace(
    /,\n\s*/g,
    ", ",
  ).replace(/\n\s*/g, "");
  const recorded = (cache: string, key: unknown): T =>
    write(
      withRequest(todos, {
        fetch: (url, init) => send({ cache, code, key: JSON.stringify(key) }, url, init),
      }),
    );

  const made = write(todos);
  if (Array.isArray(made)) {
    // SWR hands the fetcher its key, which differs for each page.
    const fetcher: SWRPair[1] = (key, options) =>
      (recorded("SWR", key) as SWRPair)[1](key, options);
    return [made[0], fetcher] as T;
  }
  const { queryKey, mutationKey } = made as { queryKey?: unknown; mutationKey?: unknown };
  return recorded("TanStack Query", queryKey ?? mutationKey);
}

async function send(
  origin: Pick<Call, "cache" | "code" | "key">,
  url: string,
  init: RequestInit,
): Promise<Response> {
  const { pathname, search } = new URL(url);
  const request = `${init.method} ${pathname}${search} ${init.body ?? ""}`.trim();
  const id = (calls[0]?.id ?? 0) + 1;
  const finish = (outcome: string): void =>
    publish(calls.map((call) => call.id === id ? { ...call, outcome } : call));

  publish([{ ...origin, id, request, outcome: "…" }, ...calls].slice(0, KEPT));
  try {
    const response = await fetch(url, init);
    finish(`${response.status}`);
    return response;
  } catch (error) {
    finish(init.signal?.aborted ? "cancelled" : "failed");
    throw error;
  }
}

function publish(latest: Call[]): void {
  calls = latest;
  for (const listener of listeners) listener();
}
