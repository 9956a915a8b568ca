// Finds the code in the docs, and turns the results in its comments into assertions.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { generate } from "@hulla/api-openapi";
import { PACKAGES } from "../../scripts/packages.ts";
import { ROOT, run } from "../../scripts/shell.ts";

const filesMatching = (...patterns: string[]): string[] =>
  run(["git", "ls-files", "--cached", "--others", "--exclude-standard", ...patterns]).trim().split(
    "\n",
  );

/** Every Markdown page. */
export const PAGES: string[] = filesMatching("*.md");

/** Every source file of the packages. */
export const SOURCES: string[] = filesMatching(
  ...PACKAGES.map(({ folder }) => `${folder}/*.ts`),
  ":!*_test.ts",
);

/** A block of TypeScript in a page or a doc comment. */
export interface Example {
  /** Such as `docs/keys.md:12`. */
  place: string;
  /** From a first line such as `// server.ts`, by which the page's other blocks import it. */
  name: string;
  code: string;
  /** From `<!-- before: ... -->` above the block: code that runs first, out of the reader's sight. */
  before: string;
  /** False under `<!-- not run: why -->`. It is still compiled. */
  isRun: boolean;
}

const BLOCK = /(?:<!-- (before|not run):((?:(?!-->).)*)-->\s*)?```(tsx?)\n(.*?)^ *```/gms;
const FILE_NAME = /^\/\/ (\S+\.tsx?)\n/;

/** The examples of a Markdown page, or of a source file's doc comments. */
export function examplesIn(path: string): Example[] {
  const source = readFileSync(join(ROOT, path), "utf8");
  const text = path.endsWith(".md") ? source : source.replace(/^ *\* ?/gm, "");
  return [...text.matchAll(BLOCK)].map(({ 1: note, 2: detail, 3: language, 4: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    return {
      place: `${path}:${line}`,
      name: FILE_NAME.exec(code!)?.[1] ?? `line_${line}.${language}`,
      code: code!,
      before: note === "before" ? detail! : "",
      isRun: note !== "not run",
    };
  });
}

/** For each block of a page that starts `# name.yaml`, the `name.ts` that the generator writes from it. */
export function generatedFor(path: string): Promise<Example[]> {
  const documents = readFileSync(join(ROOT, path), "utf8").matchAll(
    /```yaml\n# (\w+)\.yaml\n(.*?)```/gs,
  );
  return Promise.all(Array.from(documents, async ([, name, document]) => {
    const { code } = await generate(new TextEncoder().encode(document));
    return { place: `${path}:0`, name: `${name}.ts`, code, before: "", isRun: false };
  }));
}

const STARTS_A_VALUE = /^(["'[{\d-]|new |(true|false|null|undefined)$)/;

/**
 * The code with an assertion for each statement such as `total; // 3`, `console.log(total); // 3` or
 * `call(); // throws TypeError: Cannot`. A long result may stand alone on the next line.
 */
export function withAssertions({ code, name }: Example): string {
  const file = ts.createSourceFile(name, code, ts.ScriptTarget.Latest, true);
  const edits: { start: number; end: number; text: string }[] = [];
  const visit = (node: ts.Node): void => {
    const comment = /^\s*\/\/ (.*)/.exec(code.slice(node.end))?.[1] ?? "";
    const isChecked = STARTS_A_VALUE.test(comment) || comment.startsWith("throws ");
    if (!ts.isExpressionStatement(node) || !isChecked) return ts.forEachChild(node, visit);
    const actual = node.expression.getText().replace(/^console\.log\((.*)\)$/s, "$1");
    const text = comment.startsWith("throws ")
      ? `await expectThrow(async () => ${actual}, ${
        JSON.stringify(comment.slice("throws ".length))
      });`
      : `expectValue(${actual}, ${comment});`;
    edits.push({ start: node.getStart(), end: node.end, text });
  };
  visit(file);
  return edits.reduceRight(
    (whole, { start, end, text }) => whole.slice(0, start) + text + whole.slice(end),
    code,
  );
}
