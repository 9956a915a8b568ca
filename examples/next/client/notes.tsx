"use client";
import { queryOptions, useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { revive } from "@hulla/control";
import { clearNotes } from "../app/actions.ts";
import { explain } from "./explain.ts";
import { notes } from "./routers.ts";

const list = queryOptions(notes.query.call("list"));

export function Notes(): ReactNode {
  const client = useQueryClient();
  const { data = [] } = useQuery(list);
  const [outcome, setOutcome] = useState("");

  const add = useMutation({
    ...notes.mutation.call("add"),
    // Shown at once. The refetch then confirms it, or takes it back.
    onMutate: async ({ title }) => {
      await client.cancelQueries(list);
      client.setQueryData(list.queryKey, (shown = []) => [...shown, { id: -shown.length, title }]);
    },
    onSettled: () => client.invalidateQueries(list),
  });
  // A Result's error is typed: `field` can only be "title".
  const taken = add.data?.tag === "taken" ? add.data.error : undefined;
  const titleError = taken?.field === "title" ? taken.message : explain(add.error);

  async function clear(): Promise<void> {
    setOutcome(revive(await clearNotes()).match((count) => `Cleared ${count}`, (why) => why));
    await client.invalidateQueries(list);
  }

  return (
    <>
      <ul>{data.map(({ id, title }) => <li key={id}>{title}</li>)}</ul>
      <form action={(form) => add.mutate({ title: `${form.get("title")}` })}>
        <input
          name="title"
          aria-label="Title"
          placeholder="A new note"
          aria-invalid={!!titleError}
        />
        <button type="submit">Add</button>
        <button type="button" onClick={clear}>Clear all</button>
        <p role="status">{titleError}</p>
      </form>
      <p>{outcome}</p>
    </>
  );
}
