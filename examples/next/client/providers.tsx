"use client";
import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";

/** With no `staleTime`, the browser would at once fetch again what the server has prefetched. */
export function Providers({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(() =>
    new QueryClient({ defaultOptions: { queries: { staleTime: 60_000 } } })
  );
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}
