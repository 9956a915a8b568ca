import { dehydrate, HydrationBoundary, QueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Notes } from "../client/notes.tsx";
import { Providers } from "../client/providers.tsx";
import { SignIn, SignOut } from "../client/session.tsx";
import { currentUser } from "../server/cookie.ts";
import { notes } from "../server/notes.ts";

export default async function Page(): Promise<ReactNode> {
  const user = await currentUser();
  // A direct call, under the key that the browser's remote router makes.
  const client = new QueryClient();
  if (user) await client.prefetchQuery(notes.with({ user }).query.call("list"));

  // The user is not part of a key, so each user gets a new cache.
  return (
    <Providers key={user}>
      <HydrationBoundary state={dehydrate(client)}>
        {user
          ? (
            <>
              <Notes />
              <SignOut user={user} />
            </>
          )
          : <SignIn />}
      </HydrationBoundary>
    </Providers>
  );
}
