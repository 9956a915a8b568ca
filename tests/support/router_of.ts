import type { AnyRoute, RouteTable } from "@hulla/api";
import { type BoundServerRouter, failed, type FailedAdapter, serverApi } from "@hulla/api-rpc";

type RouterOf<T> = BoundServerRouter<T, "r", object, { failed: FailedAdapter<T> }>;

/** A served router named "r" of these endpoints, with the adapter `failed`. */
export function routerOf<const Routes extends readonly AnyRoute[]>(
  ...routes: Routes
): RouterOf<RouteTable<Routes[number]>>;
export function routerOf(...routes: AnyRoute[]): unknown {
  return serverApi().router({ name: "r", routes, adapters: { failed } });
}
