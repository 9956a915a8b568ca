import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { CallPanel } from "./call_panel.tsx";
import { SWRView } from "./swr_view.tsx";
import { TanStackView } from "./tanstack_view.tsx";

const client = new QueryClient({ defaultOptions: { queries: { retry: false } } });

createRoot(document.querySelector("main")!).render(
  <QueryClientProvider client={client}>
    <div className="lists">
      <TanStackView />
      <SWRView />
    </div>
    <CallPanel />
  </QueryClientProvider>,
);
