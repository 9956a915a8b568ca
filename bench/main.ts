// `deno task bench` prints the figures. With `--write` it also puts them, and the chart, into docs/.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run, write } from "../scripts/shell.ts";
import { chart } from "./chart.ts";
import { measure } from "./measure.ts";
import { report } from "./report.ts";
import { comparisons } from "./comparisons.ts";

const figures = measure();
const markdown = report(figures);
console.log(markdown);

if (Deno.args.includes("--write")) {
  const page = join(ROOT, "docs/performance.md");
  const section = /(<!-- figures -->).*(<!-- \/figures -->)/s;
  write(
    page,
    readFileSync(page, "utf8").replace(
      section,
      (_, open, close) => `${open}\n\n${markdown}\n\n${close}`,
    ),
  );
  const picture = join(ROOT, "docs/performance.svg");
  write(picture, chart(comparisons(figures)));
  run([Deno.execPath(), "fmt", page, picture]);
}
