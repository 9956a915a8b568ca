import ts from "typescript";

/** TypeScript's language service, as an editor has it, on one open file. */
export interface Editor {
  readonly service: ts.LanguageService;
  /** The open file's path. It need not exist. */
  readonly file: string;
  /** Replaces the file's text. */
  type(text: string): void;
}

/** Opens `file` in the project that the tsconfig at `configPath` describes. */
export function openEditor(configPath: string, file: string): Editor {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic(): void {} };
  const { options } = ts.getParsedCommandLineOfConfigFile(
    configPath,
    { skipLibCheck: true },
    host,
  )!;
  let [text, version] = ["", 0];
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: (path) => path === file ? `${version}` : "0",
    getScriptSnapshot: (path) =>
      ts.ScriptSnapshot.fromString(path === file ? text : ts.sys.readFile(path) ?? ""),
  });
  return {
    service,
    file,
    type(newText: string): void {
      text = newText;
      version++;
    },
  };
}
