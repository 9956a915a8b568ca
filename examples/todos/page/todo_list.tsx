import { type ReactNode, type SyntheticEvent, useState } from "react";
import { ValidationError } from "@hulla/api";
import { HTTPError } from "@hulla/api-request";
import { type Page, todos } from "../router.ts";

interface Props {
  name: string;
  pages: Page[] | undefined;
  error: unknown;
  onAdd(title: string): Promise<unknown>;
  onToggle(change: { id: number; done: boolean }): void;
  onMore(): void;
  onRefresh(): void;
}

/** The markup that both views share. It fetches nothing. */
export function TodoList(
  { name, pages, error, onAdd, onToggle, onMore, onRefresh }: Props,
): ReactNode {
  const [title, setTitle] = useState("");
  const items = pages?.flatMap((page) => page.items) ?? [];
  const open = todos.call("countOpen", items);
  const hasMore = !!pages?.at(-1)?.next;
  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    // A failure comes back as `error`, and leaves the text there to be corrected.
    onAdd(title).then(() => setTitle(""), () => {});
  };
  return (
    <section aria-label={name}>
      <h2>{name}</h2>
      <form onSubmit={submit}>
        <input
          aria-label="New to-do"
          placeholder="What needs doing?"
          value={title}
          onChange={(event) => setTitle(event.target.value)}
        />
        <button type="submit">Add</button>
      </form>
      {!!error && <p role="alert">{explain(error)}</p>}
      <ul>
        {items.map(({ id, title, done }) => (
          <li key={id}>
            <label>
              <input
                type="checkbox"
                checked={done}
                onChange={() => onToggle({ id, done: !done })}
              />
              {title}
            </label>
          </li>
        ))}
      </ul>
      <footer>
        <span>
          {pages
            ? hasMore ? `${open} open so far` : `${open} of ${items.length} open`
            : !error && "Loading…"}
        </span>
        <button type="button" onClick={onRefresh}>Refresh</button>
        {hasMore && <button type="button" onClick={onMore}>More</button>}
      </footer>
    </section>
  );
}

function explain(error: unknown): string {
  if (error instanceof ValidationError) {
    return error.issues.map((issue) => issue.message).join(". ");
  }
  if (!(error instanceof HTTPError)) return "The server cannot be reached";
  return (error.data as { message?: string } | undefined)?.message ??
    `The server answered ${error.status}`;
}
