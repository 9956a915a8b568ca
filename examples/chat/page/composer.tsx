import { useQuery } from "@tanstack/react-query";
import { type ReactNode, type SubmitEvent, useState } from "react";
import { useAsk } from "../client/hooks.ts";
import { chats } from "../client/routers.ts";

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

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (onStop) return;
    const form = event.currentTarget;
    setSent(0);
    mutate({ text, file }, {
      onSuccess(turn): void {
        form.reset();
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
      {error && <p role="alert">{error.message}</p>}
      <div className="line">
        <label className="attach">
          {file?.name ?? "Attach"}
          <input
            type="file"
            aria-label="Attachment"
            onChange={(event) => setFile(event.target.files?.[0])}
          />
        </label>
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
