import { useInfiniteQuery, useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { todos } from "../router.ts";
import { shown } from "./calls.ts";
import { TodoList } from "./todo_list.tsx";

/** The list, through TanStack Query. */
export function TanStackView(): ReactNode {
  const client = useQueryClient();
  const refresh = (): Promise<void> =>
    client.invalidateQueries({ queryKey: todos.queryKey.get("list") });
  const list = useInfiniteQuery({
    ...shown((todos) => todos.infiniteQuery.get("list", (page) => [page], 1)),
    getNextPageParam: (last) => last.next,
  });
  const create = useMutation({
    ...shown((todos) => todos.mutation.post("create")),
    onSuccess: refresh,
  });
  const toggle = useMutation({
    ...shown((todos) => todos.mutation.patch("setDone")),
    onSuccess: refresh,
  });

  return (
    <TodoList
      name="TanStack Query"
      pages={list.data?.pages}
      error={list.error ?? create.error ?? toggle.error}
      onAdd={(title) => create.mutateAsync({ title })}
      onToggle={toggle.mutate}
      onMore={() => list.fetchNextPage()}
      onRefresh={refresh}
    />
  );
}
