import { skipToken, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { cache } from "../client/cache.ts";
import { chats } from "../client/routers.ts";
import { Composer } from "./composer.tsx";
import { Title } from "./title.tsx";

export function Chat({ id }: { id: number }): ReactNode {
  const { data: turns, error } = useQuery(chats.query.get("turns", id));
  const [liveId, setLiveId] = useState<number>();
  const options = chats.streamedQuery.stream("reply", liveId ?? skipToken);
  const live = useQuery(options);
  const problem = error ?? (live.error?.name === "AbortError" ? null : live.error);

  return (
    <main>
      <Title id={id} />
      <div className="scroll">
        <ol aria-label="Messages">
          {turns?.map(({ id, question, reply, fileName }) => (
            <li key={id}>
              <p className="question">
                {question}
                {fileName !== null && (
                  <button type="button" onClick={() => download(id)}>{fileName}</button>
                )}
              </p>
              <p className="reply" aria-busy={id === liveId && live.isFetching}>
                {id === liveId ? live.data?.join("") : reply}
              </p>
            </li>
          ))}
        </ol>
      </div>
      {problem && <p role="alert">{problem.message}</p>}
      <Composer
        id={id}
        showsIdeas={turns?.length === 0}
        onAsked={setLiveId}
        onStop={live.isFetching
          ? () => cache.cancelQueries({ queryKey: options.queryKey })
          : undefined}
      />
    </main>
  );
}

async function download(turn: number): Promise<void> {
  const file = await chats.get("file", turn);
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  URL.revokeObjectURL(href);
}
