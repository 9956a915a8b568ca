import { QueryClientProvider, useQuery } from "@tanstack/react-query";
import { type ReactNode, StrictMode, useState } from "react";
import { createRoot } from "react-dom/client";
import { cache } from "../client/cache.ts";
import { account } from "../client/routers.ts";
import { Chat } from "./chat.tsx";
import { Sidebar } from "./sidebar.tsx";
import { SignIn } from "./sign_in.tsx";

function App(): ReactNode {
  const { data: user, isPending } = useQuery(account.query.get("me"));
  const [openId, setOpenId] = useState<number>();
  if (isPending) return null;
  if (!user) return <SignIn />;
  return (
    <div className="layout">
      <Sidebar user={user} openId={openId} onOpen={setOpenId} />
      {openId
        ? <Chat key={openId} id={openId} />
        : <main className="empty">Pick a chat, or start one.</main>}
    </div>
  );
}

createRoot(document.getElementById("app") ?? document.body).render(
  <StrictMode>
    <QueryClientProvider client={cache}>
      <App />
    </QueryClientProvider>
  </StrictMode>,
);
