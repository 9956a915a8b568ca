import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useRename } from "../client/hooks.ts";
import { chats } from "../client/routers.ts";
import { Problem } from "./problem.tsx";

export function Title({ id }: { id: number }): ReactNode {
  const { data } = useQuery(chats.query.call("summary", id));
  const { mutate: rename, error, fields } = useRename(id);
  const [isEditing, setEditing] = useState(false);
  function save(form: FormData): void {
    rename(`${form.get("title")}`.trim());
    setEditing(false);
  }
  return (
    <header>
      {isEditing
        ? (
          <form action={save} onKeyDown={({ key }) => key === "Escape" && setEditing(false)}>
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
            <button type="button" onClick={() => setEditing(false)}>Cancel</button>
          </form>
        )
        : (
          <>
            <h2>{data?.title}</h2>
            {fields ? <p role="alert">That title {fields.title}</p> : <Problem error={error} />}
            <button type="button" onClick={() => setEditing(true)}>Rename</button>
          </>
        )}
    </header>
  );
}
