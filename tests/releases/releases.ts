import { join } from "node:path";
import { run } from "../../scripts/shell.ts";

/** The commit of each release, and how many of its tests are run. */
export const RELEASES = {
  "2.0.0": { commit: "06621c2", tests: 367 },
  "2.1.0": { commit: "b6459c6", tests: 448 },
  "2.2.0": { commit: "264c15c", tests: 694 },
} as const;

/** The version of a release. */
export type Version = keyof typeof RELEASES;

/** Writes a release's files into `folder`. It needs a clone with the whole history. */
export function checkOut(version: Version, folder: string): void {
  const archive = join(folder, "release.tar");
  run(["git", "archive", "--output", archive, RELEASES[version].commit]);
  run(["tar", "-xf", archive], folder);
  run(["rm", archive]);
}
