// JSON and a urlencoded form cannot carry a file, so a binary field that only they have is a string.
import { type Carrier, type Document, mapValues, type Schema } from "../model.ts";
import { mapDeep } from "../schemas.ts";
import { kindOf } from "./media.ts";

/** The document with those fields as strings. */
export function withBinaryTextAsStrings(document: Document): Document {
  const { operations, schemas } = document;
  const [inText, inFiles] = [new Set<string>(), new Set<string>()];

  const mend = (carrier: Carrier): Carrier => ({
    ...carrier,
    ...carrier.content && {
      content: mapValues(carrier.content, (media, type) => {
        if (!media.schema) return media;
        const isText = ["json", "form"].includes(kindOf(type, media, schemas));
        addNames(media.schema, isText ? inText : inFiles);
        return isText ? { ...media, schema: asStrings(media.schema) } : media;
      }),
    },
  });
  const mended = operations.map((operation) => ({
    ...operation,
    requestBody: operation.requestBody && mend(operation.requestBody),
    responses: mapValues(operation.responses, mend),
  }));
  // Iterating over a Set also visits what is added to it meanwhile.
  for (const names of [inText, inFiles]) {
    for (const name of names) addNames(schemas.get(name)!, names);
  }

  const named = [...schemas].map(([name, schema]) =>
    [name, inText.has(name) && !inFiles.has(name) ? asStrings(schema) : schema] as const
  );
  return { ...document, operations: mended, schemas: new Map(named) };
}

function addNames(schema: Schema, names: Set<string>): void {
  mapDeep(schema, (each) => {
    if (each.$ref !== undefined) names.add(each.$ref);
    return each;
  });
}

function asStrings(schema: Schema): Schema {
  return mapDeep(schema, (each) => {
    const { format, ...rest } = each;
    return format === "binary" ? rest : each;
  });
}
