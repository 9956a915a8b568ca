// The steps that docs/keys.md lists for a change of user.
import { act, createClient, renderQuery, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { useQuery } from "@tanstack/react-query";
import { api, method } from "@hulla/api";
import { query } from "@hulla/api-query";

const a = api({ context: { user: "nobody" } });
const shop = a.router({
  name: "shop",
  routes: [method("ask", a.procedure("who", () => null, (_, ctx): string => ctx.user))],
  adapters: { query },
});

test("resetQueries refetches as the new user, after a render with the new router", async (t) => {
  const props = { user: "ada" };
  const client = createClient();
  const { result, rerender } = renderQuery(
    t,
    client,
    () => useQuery(shop.with(props).query.ask("who")).data,
  );
  await waitFor(() => assert.equal(result.current, "ada"));
  props.user = "bob";
  rerender();
  await act(() => client.resetQueries());
  await waitFor(() => assert.equal(result.current, "bob"));
});
