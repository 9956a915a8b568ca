// The steps that docs/keys.md lists for a change of user.
import { act, waitFor } from "#support/react.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { renderHook } from "@testing-library/react";
import { createElement, type ReactNode } from "react";
import useSWR, { preload, SWRConfig, unload } from "swr";
import useSWRInfinite from "swr/infinite";
import { api } from "@hulla/api";
import { swr, swrInfinite } from "@hulla/api-swr";

const a = api({ context: { user: "nobody" } });
const account = a.router({
  name: "account",
  routes: [
    a.procedure(
      "mine",
      (what: string) => what,
      (what, ctx) => Promise.resolve(`${ctx.user}'s ${what}`),
    ),
  ],
  adapters: { swr, swrInfinite },
});
const asUser = (user: string) => account.with({ user });

/** Fetches `what` as `user` under a new cache provider, and returns the hook's data. */
async function renderAsUser(user: string, what: string) {
  const wrapper = ({ children }: { children: ReactNode }) =>
    createElement(SWRConfig, { key: user, value: { provider: () => new Map() } }, children);
  const { result, unmount } = renderHook(
    () => useSWR(...asUser(user).swr.call("mine", what)).data,
    {
      wrapper,
    },
  );
  await waitFor(() => assert.notEqual(result.current, undefined));
  unmount();
  return result.current;
}

test("preloaded data leaks to the next user despite a new provider, unless unload is called", async () => {
  await preload(...asUser("ada").swr.call("mine", "cart"));
  assert.equal(await renderAsUser("bob", "cart"), "ada's cart");

  await preload(...asUser("ada").swr.call("mine", "cart"));
  unload({ revalidate: false });
  assert.equal(await renderAsUser("bob", "cart"), "bob's cart");
});

test("unload resets hooks, infinite lists and preloads, after a render with the new router", async (t) => {
  const { result, rerender, unmount } = renderHook(({ user, what }) => {
    return [
      useSWR(...asUser(user).swr.call("mine", what)).data,
      useSWRInfinite(...asUser(user).swrInfinite.call("mine", (index) => [`page ${index}`])).data
        ?.[0],
    ];
  }, { initialProps: { user: "ada", what: "name" } });
  t.after(unmount);
  await waitFor(() => assert.deepEqual(result.current, ["ada's name", "ada's page 0"]));
  await preload(...asUser("ada").swr.call("mine", "bills"));

  rerender({ user: "bob", what: "name" });
  act(() => unload());
  await waitFor(() => assert.deepEqual(result.current, ["bob's name", "bob's page 0"]));
  rerender({ user: "bob", what: "bills" });
  await waitFor(() => assert.equal(result.current[0], "bob's bills"));
});
