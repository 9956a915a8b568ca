import * as neverthrow from "neverthrow";
import { err, ok, type Result } from "@hulla/control";
import type { Contest } from "./race.ts";

const double = (n: number): number => n * 2;
const same = (n: number): number => n;
const length = (why: string): number => why.length;

/** Making, mapping and matching a Result, one in four of them a failure. */
export function results(): Contest {
  // Kept for a while, so that the engine cannot do away with the objects.
  const ours: Result<number, string>[] = [];
  const theirs: neverthrow.Result<number, string>[] = [];
  return {
    name: "make, map and match a Result",
    answer: (i) => i & 3 ? (i & 1023) * 2 : 2,
    runners: {
      ours: (count) => {
        let sum = 0;
        for (let i = 0; i < count; i++) {
          const made = ours[i & 63] = i & 3 ? ok(i & 1023) : err("no");
          sum += made.map(double).match(same, length);
        }
        return sum;
      },
      neverthrow: (count) => {
        let sum = 0;
        for (let i = 0; i < count; i++) {
          const made = theirs[i & 63] = i & 3 ? neverthrow.ok(i & 1023) : neverthrow.err("no");
          sum += made.map(double).match(same, length);
        }
        return sum;
      },
    },
  };
}
