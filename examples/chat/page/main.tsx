import { QueryClientProvider, useQuery } from "@tanstack/react-query";
import { type ReactNode, StrictMode, useEffect, useState } from "react";
import { createRoot } from "react-dom/client";
import { cache } from "../client/cache.ts";
import { account, chats } from "../client/routers.ts";
import { Chat } from "./chat.tsx";
import { Problem } from "./problem.tsx";
import { Sidebar } from "./sidebar.tsx";
import { SignIn } from "./sign_in.tsx";

function App(): ReactNode {
  const { data: user, isPending, failureReason } = useQuery(account.query.get("me"));
  if (user) return <Home key={user} user={user} />;
  if (isPending || failureReason) {
    return (
      <main className="empty">
        <Problem error={failureReason} />
      </main>
    );
  }
  return <SignIn />;
}

function Home({ user }: { user: string }): ReactNode {
  const [openId, setOpenId] = useState<number>();
  // A key does not hold the user, so nothing of this one's may stay for the next.
  useEffect(() => () => void cache.resetQueries(chats.queryFilter()), []);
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
