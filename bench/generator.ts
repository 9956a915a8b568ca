import { join } from "node:path";
import { inTempFolder, ROOT, run, write } from "../scripts/shell.ts";

/** What generating one document cost, beyond loading the generator. */
export interface GeneratorCost {
  operations: number;
  seconds: number;
  /** How much the process's resident memory grew. */
  mebibytes: number;
}

const MEASURE = `import { generate } from "@hulla/api-openapi";
const [start, loaded] = [performance.now(), Deno.memoryUsage().rss];
await generate(Deno.args[0]);
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ seconds, mebibytes: (Deno.memoryUsage().rss - loaded) / 2 ** 20 }));`;

/** Generates a document of that many operations, in a process of its own. */
export function generatorCost(operations: number): GeneratorCost {
  return inTempFolder((folder) => {
    const [program, document] = [join(folder, "measure.ts"), join(folder, "api.json")];
    write(program, MEASURE);
    write(document, documentOf(operations));
    const printed = run([
      Deno.execPath(),
      "run",
      "-A",
      "--config",
      join(ROOT, "deno.json"),
      program,
      document,
    ]);
    return { operations, ...JSON.parse(printed) };
  });
}

/** Each operation has parameters, a body and a schema of its own, which refers to another. */
function documentOf(operations: number): object {
  const [paths, schemas]: Record<string, object>[] = [{}, {}];
  const text = { type: "string" };
  const ref = (i: number): object => ({ $ref: `#/components/schemas/S${i}` });
  for (let i = 0; i < operations; i++) {
    const carrier = {
      description: `Thing ${i}`,
      content: { "application/json": { schema: ref(i) } },
    };
    const parameters = [
      { name: "id", in: "path", required: true, schema: text },
      { name: "tags", in: "query", explode: i % 2 === 0, schema: { type: "array", items: text } },
    ];
    paths![`/things${i}/{id}`] = {
      put: {
        operationId: `put${i}`,
        parameters,
        requestBody: carrier,
        responses: { 200: carrier },
      },
    };
    schemas![`S${i}`] = {
      type: "object",
      properties: { id: { ...text, readOnly: true }, name: text, parent: ref(Math.floor(i / 2)) },
    };
  }
  return { openapi: "3.1.0", paths, components: { schemas } };
}
