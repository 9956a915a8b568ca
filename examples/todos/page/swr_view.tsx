import type { ReactNode } from "react";
import useSWRInfinite from "swr/infinite";
import useSWRMutation from "swr/mutation";
import { todos } from "../router.ts";
import { TodoList } from "./todo_list.tsx";

/** The same list, through SWR. */
export function SWRView(): ReactNode {
  const list = useSWRInfinite(
    ...todos.swrInfinite.get(
      "list",
      (index, previous) => previous?.next === null ? null : [index + 1],
    ),
    { shouldRetryOnError: false },
  );
  const refresh = (): Promise<unknown> => list.mutate();
  const create = useSWRMutation(...todos.swrMutation.post("create"), { onSuccess: refresh });
  const toggle = useSWRMutation(...todos.swrMutation.patch("setDone"), {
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
