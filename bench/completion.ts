import { join } from "node:path";
import { openEditor } from "../scripts/editor.ts";
import { withChecker } from "./type_check.ts";
import { ours, oursWithEveryAdapter, type Program, trpc } from "./type_programs.ts";
import { median } from "./peers/median.ts";

const [ROUTES, KEYSTROKES] = [1000, 7];

/** By library, the median milliseconds from an edit until the language service lists 1,000 routes' names. */
export function completionTimes(peers: string): Record<string, number> {
  const entrants: Record<string, [Program, before: string, after: string]> = {
    "ours": [ours(ROUTES), 'router.call("', '")'],
    "ours, request routes": [oursWithEveryAdapter(ROUTES), 'router.get("', '")'],
    "tRPC": [trpc(ROUTES), "caller.", ""],
  };
  return withChecker((check, folder) =>
    Object.fromEntries(
      Object.entries(entrants).map(([library, [program, before, after]]) => {
        check(program); // which also writes its tsconfig
        const { service, file, type } = openEditor(
          join(folder, "tsconfig.json"),
          join(folder, "open.ts"),
        );
        const times = Array.from({ length: KEYSTROKES }, (_, edit) => {
          const head = `${program["main.ts"]}\nexport const edit${edit} = () => ${before}`;
          type(head + after);
          const start = performance.now();
          const { entries } = service.getCompletionsAtPosition(file, head.length, {})!;
          if (entries.length < ROUTES) {
            throw new Error(`Cannot time ${library}: it offers ${entries.length} names`);
          }
          return performance.now() - start;
        });
        return [library, median(times)];
      }),
    ), peers);
}
