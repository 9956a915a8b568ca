import type { ExtraContext } from "./context.ts";
import type { AnyTable, TableOwner, Typed } from "./route_table.ts";

/**
 * The router method `M`, as in `router.get(name, ...args)`. A signature may have `otherArgs`, a
 * less common argument list. It is separate from `args` so that code that reads `args` does not get
 * a union.
 */
export interface Invoker<T, M extends PropertyKey> {
  /** Calls the route. */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...args: U[M][N]["args"] | U[M][N]["otherArgs" & keyof U[M][N]]
  ): U[M][N]["result"];
}

/** The members of every router, whatever its routes. */
export interface RouterBase<T, Name extends string, CTX> extends Typed<T> {
  /** The router's name. */
  readonly routerName: Name;
  /** The names of its routes, without duplicates. */
  readonly routeNames: readonly { [M in keyof T]: keyof T[M] & string }[keyof T][];
  /** The methods of its routes, without duplicates. */
  readonly methods: readonly (keyof T & string)[];
  /** The custom context. */
  readonly context: CTX;
  /**
   * Returns a copy of the router, with its adapters, whose context has `extra` shallowly merged in.
   */
  readonly with: (extra: ExtraContext<CTX>) => this;
}

/** A router with the route table `T`. It has one function for each method that its routes use. */
export type Router<T, Name extends string, CTX> =
  & RouterBase<T, Name, CTX>
  & { readonly [M in keyof T]: Invoker<T, M> };
