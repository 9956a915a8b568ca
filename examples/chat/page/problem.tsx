import { isNetworkError } from "@hulla/api-request";
import { isCallError } from "@hulla/api-rpc";
import type { ReactNode } from "react";

/** An error in words for a person. One that came from Stop is no problem. */
export function Problem({ error }: { error: Error | null | undefined }): ReactNode {
  if (!error || error.name === "AbortError") return null;
  return <p role="alert">{explain(error)}</p>;
}

function explain(error: Error): string {
  if (isCallError(error)) return error.message;
  return isNetworkError(error) ? "The server cannot be reached" : "Something went wrong";
}
