import { useQuery } from "@tanstack/react-query";
import { type ReactNode, type SubmitEvent, useState } from "react";
import { useAsk } from "../client/hooks.ts";
import { chats } from "../client/routers.ts";
import { Problem } from "./problem.tsx";

const MAX_FILE_BYTES = 10_000_000;

interface Props {
  id: number;
  showsIdeas: boolean;
  onAsked(turn: number): void;
  /** There is one while a reply is coming. */
  onStop: (() => void) | undefined;
}

export function Composer({ id, showsIdeas, onAsked, onStop }: Props): ReactNode {
  const { data: ideas = [] } = useQuery(chats.query.get("ideas"));
  const [text, setText] = useState("");
  const [file, setFile] = useState<File>();
  const [sent, setSent] = useState(0);
  const { mutate, isPending, error } = useAsk(id, setSent);

  const isTooLarge = !!file && file.size > MAX_FILE_BYTES;

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (onStop || isTooLarge) return;

    setSent(0);
    mutate({ text, file }, {
      onSuccess(turn): void {
        setText("");
        setFile(undefined);
        onAsked(turn);
      },
    });
  }

  return (
    <form className="composer" onSubmit={submit}>
      {showsIdeas && (
        <div className="ideas">
          {ideas.map((idea) => (
            <button key={idea} type="button" onClick={() => setText(idea)}>{idea}</button>
          ))}
        </div>
      )}
      {isPending && file && <progress aria-label="Upload" value={sent} />}
      {isTooLarge ? <p role="alert">That file is larger than 10 MB</p> : <Problem error={error} />}
      <div className="line">
        <label className="attach">
          {file?.name ?? "Attach"}
          <input
            key={file?.name}
            type="file"
            aria-label="Attachment"
            onChange={(event) => setFile(event.target.files?.[0])}
          />
        </label>
        {file && (
          <button
            type="button"
            aria-label="Remove the attachment"
            onClick={() => setFile(undefined)}
          >
            ×
          </button>
        )}
        <input
          aria-label="Message"
          placeholder="Ask about tea"
          value={text}
          onChange={(event) => setText(event.target.value)}
          required
          pattern=".*\S.*"
          maxLength={2000}
          autoFocus
        />
        {onStop
          ? <button key="stop" type="button" onClick={onStop}>Stop</button>
          : <button key="send" type="submit" className="primary" disabled={isPending}>Send</button>}
      </div>
    </form>
  );
}
