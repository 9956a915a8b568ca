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

/**
 * The `subscribe` argument of `useSWRSubscription`. It opens the stream, and returns a function
 * that closes it.
 */
export type Subscribe<Item> = (
  key: unknown,
  options: { next: (error?: Error | null, item?: Item) => void },
) => () => void;

/**
 * The type of `router.subscription[M]`, such as `orders.subscription.stream`. `T` is the router's
 * route table, and `RN` is its name.
 */
export interface SubscriptionCall<T, M extends string, RN extends string> {
  /**
   * Returns `[key, subscribe]` for `useSWRSubscription`, to open the route's stream with these
   * arguments.
   */
  <N extends string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: StreamName<N, U[M]>,
    ...args: U[M][N]["args"]
  ): [key: RouteKey<M, RN, N>, subscribe: Subscribe<ItemOf<U[M][N]["result"]>>];
  /**
   * Returns `[key, subscribe]`. Passing `skip` as any argument makes the key `null`, so no stream
   * opens.
   */
  <N extends string, U extends AnyTable = T & object, Given extends Args = [typeof skip]>(
    this: TableOwner<U>,
    route: StreamName<N, U[M]>,
    ...args: ArgsWithSkip<Given, U[M][N]["args"]>
  ): [key: RouteKey<M, RN, N> | null, subscribe: Subscribe<ItemOf<U[M][N]["result"]>>];
}

/**
 * The type of `router.subscription`, which the {@linkcode subscription} adapter adds. It has one
 * function per method, such as `get` or `call`.
 */
export type SubscriptionAdapter<T, RN extends string> =
  & Typed<T, SubscriptionKind>
  & { readonly [M in keyof T & string]: SubscriptionCall<T, M, RN> };

/**
 * Type-level only: does not exist at run time. Lets a router compute `SubscriptionAdapter` for its
 * own routes.
 * @internal
 */
export interface SubscriptionKind extends AdapterKind {
  readonly value: SubscriptionAdapter<this["table"], this["name"]>;
}

/**
 * An adapter that turns a streaming route into `[key, subscribe]` for `useSWRSubscription`. The
 * hook's `data` is the latest item.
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
/** The overload that a router's `adapters` option uses. The router fills in its own route types. */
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
          // After unsubscribing, `next` may write to the hook's new key. An item that is a function
          // is wrapped, because SWR would call it as an updater.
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
