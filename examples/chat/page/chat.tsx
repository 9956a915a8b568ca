import { skipToken, useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { cache } from "../client/cache.ts";
import { chats } from "../client/routers.ts";
import { Composer } from "./composer.tsx";
import { Problem } from "./problem.tsx";
import { Title } from "./title.tsx";

export function Chat({ id }: { id: number }): ReactNode {
  const { data: turns, error } = useQuery(chats.query.get("turns", id));
  const [liveId, setLiveId] = useState<number>();
  const options = chats.streamedQuery.stream("reply", liveId ?? skipToken);
  const live = useQuery(options);
  const stop = (): Promise<void> => cache.cancelQueries({ queryKey: options.queryKey });
  const download = useMutation({ ...chats.mutation.get("file"), onSuccess: save });

  return (
    <main>
      <Title id={id} />
      <div className="scroll">
        <ol aria-label="Messages">
          {turns?.map(({ id, question, reply, isWhole, fileName }) => {
            const isLive = id === liveId;
            const isCut = !live.isFetching && !(isLive ? live.isSuccess : isWhole);
            return (
              <li key={id}>
                <p className="question">
                  {question}
                  {fileName !== null && (
                    <button type="button" onClick={() => download.mutate(id)}>{fileName}</button>
                  )}
                </p>
                <p className="reply" aria-busy={isLive && live.isFetching}>
                  {isLive ? live.data?.join("") : reply}
                </p>
                {isCut && (
                  <p className="cut">
                    This reply is not finished.{" "}
                    <button type="button" onClick={() => isLive ? live.refetch() : setLiveId(id)}>
                      Try again
                    </button>
                  </p>
                )}
              </li>
            );
          })}
        </ol>
      </div>
      <Problem error={error ?? live.error ?? download.error} />
      <Composer
        id={id}
        showsIdeas={turns?.length === 0}
        onAsked={setLiveId}
        onStop={live.isFetching ? stop : undefined}
      />
    </main>
  );
}

function save(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  URL.revokeObjectURL(href);
}
