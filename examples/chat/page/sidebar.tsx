import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { usePages } from "../client/hooks.ts";
import { account, chats } from "../client/routers.ts";
import { Problem } from "./problem.tsx";

interface Props {
  user: string;
  openId: number | undefined;
  onOpen(id: number): void;
}

export function Sidebar({ user, openId, onOpen }: Props): ReactNode {
  const { data, error, hasNextPage, fetchNextPage } = usePages();
  const add = useMutation(chats.mutation.call("add"));
  const signOut = useMutation(account.mutation.call("signOut"));
  return (
    <nav>
      <header>
        <h1>Teatime</h1>
        <button
          type="button"
          className="primary"
          onClick={() => add.mutate(undefined, { onSuccess: onOpen })}
        >
          New chat
        </button>
      </header>
      <ul>
        {data?.pages.flatMap(({ ids }) => ids).map((id) => (
          <Row key={id} id={id} isOpen={id === openId} onOpen={onOpen} />
        ))}
      </ul>
      <Problem error={error ?? add.error ?? signOut.error} />
      {hasNextPage && <button type="button" onClick={() => fetchNextPage()}>Show older</button>}
      <footer>
        {user} <button type="button" onClick={() => signOut.mutate()}>Sign out</button>
      </footer>
    </nav>
  );
}

/** Each row asks for its own summary. The twelve of a page go as one request. */
function Row(
  { id, isOpen, onOpen }: { id: number; isOpen: boolean; onOpen(id: number): void },
): ReactNode {
  const { data } = useQuery(chats.query.call("summary", id));
  return (
    <li>
      <button type="button" aria-current={isOpen} onClick={() => onOpen(id)}>
        <span>{data?.title ?? "…"}</span>
        {!!data?.turns && <small>{data.turns}</small>}
      </button>
    </li>
  );
}
