// The calls that need more than `useQuery(chats.query.get(...))`.
import { uploadProgress, withRequest } from "@hulla/api-request";
import { queryOptions, useInfiniteQuery, useMutation } from "@tanstack/react-query";
import { cache } from "./cache.ts";
import { chats } from "./routers.ts";

const pages = chats.infiniteQuery.get("page", (before: number | null) => [before], null);
export const usePages = () => useInfiniteQuery({ ...pages, getNextPageParam: (last) => last.next });

/** Shows the new title at once, and takes it back if the server refuses. */
export function useRename(id: number) {
  const { queryKey } = queryOptions(chats.query.call("summary", id));
  const { mutate, error } = useMutation({
    ...chats.mutation.call("rename", id),
    async onMutate(title) {
      await cache.cancelQueries({ queryKey });
      const before = cache.getQueryData(queryKey);
      cache.setQueryData(queryKey, before && { ...before, title });
      return before;
    },
    onError: (_error, _title, before) => cache.setQueryData(queryKey, before),
  });
  return { mutate, error, ...chats.failed.call("rename", error, 409) && { fields: error.data } };
}

/** Sends a question, and tells `onSent` what share of it has gone. */
export function useAsk(id: number, onSent: (share: number) => void) {
  const fetch = uploadProgress(({ loaded, total = Infinity }) => onSent(loaded / total));
  return useMutation(withRequest(chats, { fetch }).mutation.call("ask", id));
}
