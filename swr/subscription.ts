import type { Args } from "@hulla/api";
import { createKey, mapMethods, openStream } from "@hulla/api/adapter";
import type {
  AdapterKind,
  AnyTable,
  ItemOf,
  RouteKey,
  RouterAdapter,
  StreamName,
  TableOwner,
  Typed,
} from "@hulla/api/adapter";
import { type ArgsWithSkip, skip } from "./swr.ts";

/** The function that `useSWRSubscription` takes. It opens a stream, and gives the function that closes it. */
export type Subscribe<Item> = (
  key: unknown,
  options: { next: (error?: Error | null, item?: Item) => void },
) => () => void;

/** `router.subscription` for the method `M`. */
export interface SubscriptionCall<T, M extends string, RN extends string> {
  /** The key and the function for a stream. */
  <N extends string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: StreamName<N, U[M]>,
    ...args: U[M][N]["args"]
  ): [key: RouteKey<M, RN, N>, subscribe: Subscribe<ItemOf<U[M][N]["result"]>>];
  /** The key and the function for a stream that `skip` may hold back. */
  <N extends string, U extends AnyTable = T & object, Given extends Args = [typeof skip]>(
    this: TableOwner<U>,
    route: StreamName<N, U[M]>,
    ...args: ArgsWithSkip<Given, U[M][N]["args"]>
  ): [key: RouteKey<M, RN, N> | null, subscribe: Subscribe<ItemOf<U[M][N]["result"]>>];
}

/** What {@linkcode subscription} adds to a router. */
export type SubscriptionAdapter<T, RN extends string> =
  & Typed<T, SubscriptionKind>
  & { readonly [M in keyof T & string]: SubscriptionCall<T, M, RN> };

/** @internal */
export interface SubscriptionKind extends AdapterKind {
  readonly value: SubscriptionAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that gives a stream as `[key, subscribe]`, for `useSWRSubscription`.
 *
 * @example
 * ```ts
 * import useSWRSubscription from "swr/subscription";
 * import { api } from "@hulla/api";
 * import { subscription } from "@hulla/api-swr";
 *
 * const a = api();
 * const count = a.procedure("count", async function* () { yield* [1, 2]; });
 * const numbers = a.router({ name: "numbers", routes: [count], adapters: { subscription } });
 * const useCount = () => useSWRSubscription(...numbers.subscription.call("count")).data;
 * ```
 */
export function subscription<T, RN extends string, CTX>(
  adapter: RouterAdapter<T, RN, CTX>,
): SubscriptionAdapter<T, RN>;
/** For any router, which then fits the value to its own routes. */
export function subscription(adapter: RouterAdapter): SubscriptionAdapter<unknown, string>;
export function subscription(adapter: RouterAdapter): object {
  return mapMethods(adapter, (route, args) => {
    const open = (signal: AbortSignal): Promise<AsyncIterable<unknown>> =>
      route.invoke(args, { signal }) as Promise<AsyncIterable<unknown>>;

    const subscribe: Subscribe<unknown> = (_key, { next }) => {
      const controller = new AbortController();
      const { signal } = controller;
      async function forwardItems(): Promise<void> {
        const { signal: routerSignal } = adapter.context as { signal?: AbortSignal };
        for await (const item of await openStream(open, [signal, routerSignal])) {
          // By now `next` may write under another key. And SWR would call an item that is a function.
          if (!signal.aborted) next(null, typeof item === "function" ? () => item : item);
        }
      }
      forwardItems().catch((error) => {
        if (!signal.aborted) {
          next(error ?? new Error(`Cannot follow "${route.id}": it threw nothing`));
        }
      });
      return () => controller.abort();
    };
    return [args.includes(skip) ? null : createKey(route.id, args), subscribe];
  });
}
