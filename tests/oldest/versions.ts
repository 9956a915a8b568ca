import { join, relative } from "node:path";
import { filesEndingIn, ROOT } from "../../scripts/shell.ts";

/** A version of a library that docs/install.md names, and the test files that run on it. */
export interface Target {
  readonly title: string;
  /** The library's npm name. */
  readonly name: string;
  /** As the docs write it: `5.25` means 5.25.0. package.json installs it as `<name>-<version>`. */
  readonly version: string;
  readonly files: string[];
  /**
   * Whether the files are also type-checked.
   * @default true
   */
  readonly hasUsableTypes?: boolean;
}

/** A package's test files, without those named. So a new file runs on the lowest version. */
export function listTests(folder: string, ...excluded: string[]): string[] {
  return filesEndingIn("_test.ts", join(ROOT, folder))
    .map((path) => relative(ROOT, path))
    .filter((file) => !excluded.some((name) => file === `${folder}/${name}_test.ts`));
}

const tanstack = { title: "TanStack Query", name: "@tanstack/react-query" };
const swr = { title: "SWR", name: "swr" };

/** Lowest first, as in the table in docs/install.md. */
export const TARGETS: Target[] = [
  {
    ...tanstack,
    version: "5.0",
    files: listTests("query", "skip_token", "reset", "stream_query", "suspense"),
  },
  { ...tanstack, version: "5.25", files: ["query/skip_token_test.ts"] },
  { ...tanstack, version: "5.27.2", files: ["query/reset_test.ts"] },
  { ...tanstack, version: "5.79", files: ["query/stream_query_test.ts"] },
  { ...tanstack, version: "5.102", files: ["query/suspense_test.ts"] },
  {
    ...swr,
    version: "2.0",
    files: listTests("swr", "subscription", "reset"),
    hasUsableTypes: false,
  },
  { ...swr, version: "2.1.3", files: ["swr/subscription_test.ts"] },
  { ...swr, version: "2.2", files: listTests("swr", "reset") },
  { ...swr, version: "2.5", files: ["swr/reset_test.ts"] },
];
