import "#support/dom.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { QueryClient, useQuery } from "@tanstack/vue-query";
import { expectTypeOf } from "expect-type";
import { computed, effectScope, reactive, ref } from "vue";
import { api } from "@hulla/api";
import { query } from "@hulla/api-query";
import { until } from "#support/server.ts";

test("vue-query follows reactive arguments", async (t) => {
  const a = api();
  const words = a.router({
    name: "words",
    routes: [
      a.procedure("repeat", (word: string, { times }: { times: number }) => word.repeat(times)),
    ],
    adapters: { query },
  });
  const word = ref("a");
  const options = reactive({ times: 1 });
  const client = new QueryClient({ defaultOptions: { queries: { gcTime: Infinity } } });
  const scope = effectScope();
  t.after(() => scope.stop());
  const { data } = scope.run(() =>
    useQuery(computed(() => words.query.call("repeat", word.value, options)), client)
  )!;
  expectTypeOf(data.value).toEqualTypeOf<string | undefined>();

  await until(() => data.value === "a");
  word.value = "b";
  await until(() => data.value === "b");
  options.times = 2;
  await until(() => data.value === "bb");
  assert.deepEqual(client.getQueriesData({}).map(([, cached]) => cached), ["a", "b", "bb"]);
});
