import { MutationCache, QueryClient } from "@tanstack/react-query";

/** After any change, what is on the screen is fetched again. That leaves a streaming reply alone. */
export const cache: QueryClient = new QueryClient({
  mutationCache: new MutationCache({ onSuccess: () => cache.invalidateQueries() }),
});
