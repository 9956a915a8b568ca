import "./dom.ts";
import { createElement, type ReactNode } from "react";
import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import * as tanstack from "@tanstack/react-query";
import { configure, renderHook, type RenderHookResult } from "@testing-library/react";
import { SWRConfig } from "swr";
import type { Owner } from "./server.ts";

export { act, waitFor } from "@testing-library/react";

// TanStack Query treats Deno as a server, even with a DOM. The old versions that `test:oldest` runs
// have no `environmentManager`, which is why that task uses Node.
if ("Deno" in globalThis) Reflect.get(tanstack, "environmentManager").setIsServer(() => false);
configure({ asyncUtilTimeout: 5000 });

/** A client that neither retries nor leaves timers behind. */
export function createClient(): QueryClient {
  const options = { retry: false, gcTime: Infinity };
  return new QueryClient({ defaultOptions: { queries: options, mutations: options } });
}

/** Renders a hook under a TanStack Query client until the test ends. */
export function renderQuery<T>(
  test: Owner,
  client: QueryClient,
  useHook: () => T,
  options?: Options,
): Rendered<T> {
  return render(
    test,
    useHook,
    (children) => createElement(QueryClientProvider, { client }, children),
    options,
  );
}

/** Renders a hook under an SWR cache of its own until the test ends. */
export function renderSWR<T>(test: Owner, useHook: () => T, options?: Options): Rendered<T> {
  // Under StrictMode, SWR's own `useSWRSubscription` throws if it mounts together with a `provider`.
  const cache = options?.isStrict ? {} : { provider: () => new Map() };
  const value = { ...cache, dedupingInterval: 0, shouldRetryOnError: false };
  return render(
    test,
    useHook,
    (children) => createElement(SWRConfig, { value }, children),
    options,
  );
}

type Options = { isStrict?: boolean };
type Rendered<T> = RenderHookResult<T, unknown>;

function render<T>(
  test: Owner,
  useHook: () => T,
  wrap: (children: ReactNode) => ReactNode,
  { isStrict = false }: Options = {},
): Rendered<T> {
  const rendered = renderHook<T, unknown>(useHook, {
    wrapper: ({ children }) => wrap(children),
    reactStrictMode: isStrict,
  });
  test.after(rendered.unmount);
  return rendered;
}
