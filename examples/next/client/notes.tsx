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
  const { data: count } = useQuery(notes.liveQuery.stream("count"));
  const [outcome, setOutcome] = useState("");

  const add = useMutation({
    ...notes.mutation.call("add"),
    // Shown at once, and taken back if the call fails.
    onMutate: async ({ title }) => {
      await client.cancelQueries(list);
      const before = client.getQueryData(list.queryKey) ?? [];
      client.setQueryData(list.queryKey, [...before, { id: -before.length, title }]);
      return before;
    },
    onError: (_error, _draft, before) => client.setQueryData(list.queryKey, before),
    onSettled: () => client.invalidateQueries(list),
  });
  // A returned failure is typed: its data has `field`.
  const invalidField = notes.failed.call("add", add.error, 409) ? add.error.data.field : undefined;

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
          aria-invalid={invalidField === "title"}
        />
        <button type="submit">Add</button>
        <button type="button" onClick={clear}>Clear all</button>
        <p role="status">{explain(add.error)}</p>
      </form>
      <p>{outcome}</p>
      <p>{typeof count === "number" && `${count} saved`}</p>
    </>
  );
}
