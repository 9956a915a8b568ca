import { rq } from "@hulla/api-request";
import type { Contest, Runner } from "./race.ts";

/** Expanding templates of growing length: half of the names in the path, half in the query. */
export function templates(): Contest {
  const runner = (size: number): Runner => {
    const names = Array.from({ length: size }, (_, i) => `n${i}`);
    const url = `/:${names.slice(0, size / 2).join("/:")}?${names.slice(size / 2).join("&")}`;
    const params = Object.fromEntries(names.map((name) => [name, "v"]));
    const expected = `${"/v".repeat(size / 2)}?${names.slice(size / 2).join("=v&")}=v`;
    return (count) => {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += Number(rq({ url, params }).url === expected);
      return sum;
    };
  };
  return {
    name: "expanding a template",
    answer: () => 1,
    runners: {
      "100 names": runner(100),
      "1,000 names": runner(1000),
      "10,000 names": runner(10_000),
    },
  };
}
