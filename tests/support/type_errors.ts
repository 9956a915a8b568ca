// Type-checks generated programs in this process. Starting `deno check` for each took seconds, mostly to
// parse the same libraries again.
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import ts from "typescript";
import { readJSON } from "../../scripts/packages.ts";
import { ROOT } from "../../scripts/shell.ts";

/** Inside the checkout, so that imports find its node_modules. Nothing is written there. */
const VIRTUAL_FOLDER = join(ROOT, "virtual");

/** deno.json's strict options, with tsconfig.json's paths to the packages. */
function readOptions(): ts.CompilerOptions {
  const { lib, ...strict } = readJSON<{ compilerOptions: { lib: string[] } }>("deno.json")
    .compilerOptions;
  const { options, errors } = ts.parseJsonConfigFileContent(
    {
      extends: "./tsconfig.json",
      files: ["mod.ts"],
      compilerOptions: { ...strict, lib: lib.filter((name) => !name.startsWith("deno.")) },
    },
    ts.sys,
    ROOT,
  );
  if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors, ts.createCompilerHost({})));
  return options;
}

const options = readOptions();
const disk = ts.createCompilerHost(options);
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Returns the type errors in these files, or `""`. They may import each other and the packages. */
export function getTypeErrors(files: Record<string, string>): string {
  const texts = new Map(
    Object.entries(files).map(([name, text]) => [join(VIRTUAL_FOLDER, name), text]),
  );
  const host: ts.CompilerHost = {
    ...disk,
    directoryExists: (path) => path === VIRTUAL_FOLDER || ts.sys.directoryExists(path),
    fileExists: (path) => texts.has(path) || disk.fileExists(path),
    getSourceFile(path, version): ts.SourceFile | undefined {
      const text = texts.get(path);
      if (text !== undefined) return ts.createSourceFile(path, text, version);
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, version));
      return parsed.get(path);
    },
  };
  const program = ts.createProgram([...texts.keys()], options, host);
  const errors = [...texts.keys()].map((path) => program.getSourceFile(path)!).flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]);
  const text = ts.formatDiagnosticsWithColorAndContext(errors, host);
  return stripVTControlCharacters(text);
}
