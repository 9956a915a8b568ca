import type { ExtraContext } from "./context.ts";
import type { AnyTable, TableOwner, Typed } from "./route_table.ts";

/**
 * A router's function for the method `M`: `router.get(name, ...args)`. A signature may have `otherArgs`:
 * a rarer form of call, kept out of `args` so that code which reads those need not tell the two apart.
 */
export interface Invoker<T, M extends PropertyKey> {
  /** Calls the route. */
  <N extends keyof U[M] & string, U extends AnyTable = T & object>(
    this: TableOwner<U>,
    route: N,
    ...args: U[M][N]["args"] | U[M][N]["otherArgs" & keyof U[M][N]]
  ): U[M][N]["result"];
}

/** What every router has, whatever its routes. */
export interface RouterBase<T, Name extends string, CTX> extends Typed<T> {
  /** The router's name. */
  readonly routerName: Name;
  /** The names of its routes, each once. */
  readonly routeNames: readonly { [M in keyof T]: keyof T[M] & string }[keyof T][];
  /** The methods of its routes, each once. */
  readonly methods: readonly (keyof T & string)[];
  /** The custom context. */
  readonly context: CTX;
  /** The same router, adapters included, with `extra` laid shallowly over its context. */
  readonly with: (extra: ExtraContext<CTX>) => this;
}

/** A router over the table `T`: one function for each method that its routes use. */
export type Router<T, Name extends string, CTX> =
  & RouterBase<T, Name, CTX>
  & { readonly [M in keyof T]: Invoker<T, M> };
