import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useRename } from "../client/hooks.ts";
import { chats } from "../client/routers.ts";

export function Title({ id }: { id: number }): ReactNode {
  const { data } = useQuery(chats.query.call("summary", id));
  const { rename, problem } = useRename(id);
  const [isEditing, setEditing] = useState(false);
  function save(form: FormData): void {
    rename(`${form.get("title")}`.trim());
    setEditing(false);
  }
  return (
    <header>
      {isEditing
        ? (
          <form action={save}>
            <input
              name="title"
              aria-label="Title"
              defaultValue={data?.title}
              required
              pattern=".*\S.*"
              maxLength={60}
              autoFocus
            />
            <button type="submit" className="primary">Save</button>
          </form>
        )
        : (
          <>
            <h2>{data?.title}</h2>
            {problem && <p role="alert">{problem}</p>}
            <button type="button" onClick={() => setEditing(true)}>Rename</button>
          </>
        )}
    </header>
  );
}
