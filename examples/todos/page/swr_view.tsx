import type { ReactNode } from "react";
import useSWRInfinite from "swr/infinite";
import useSWRMutation from "swr/mutation";
import { shown } from "./calls.ts";
import { TodoList } from "./todo_list.tsx";

/** The same list, through SWR. */
export function SWRView(): ReactNode {
  const list = useSWRInfinite(
    ...shown((todos) =>
      todos.swrInfinite.get("list", (index, last) => last?.next === null ? null : [index + 1])
    ),
    { shouldRetryOnError: false },
  );
  const refresh = (): Promise<unknown> => list.mutate();
  const create = useSWRMutation(...shown((todos) => todos.swrMutation.post("create")), {
    onSuccess: refresh,
  });
  const toggle = useSWRMutation(...shown((todos) => todos.swrMutation.patch("setDone")), {
    onSuccess: refresh,
    throwOnError: false,
  });

  return (
    <TodoList
      name="SWR"
      pages={list.data}
      error={list.error ?? create.error ?? toggle.error}
      onAdd={(title) => create.trigger({ title })}
      onToggle={(change) => toggle.trigger(change)}
      onMore={() => list.setSize(list.size + 1)}
      onRefresh={refresh}
    />
  );
}
