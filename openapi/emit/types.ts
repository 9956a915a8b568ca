// Hands the mended document to openapi-typescript. Its own entry point would read and check the document
// again, and its work for each `operationId` grows with their number, so its steps are called directly.
import * as compiler from "openapi-typescript";
import type { Document, Schema } from "../model/document.ts";
import { type CompilerInput, restorePercent, toCompilerInput } from "./compiler_input.ts";
import { OVERRIDDEN_DECLARATION, transformCustomType } from "./custom_types.ts";

/** `paths`, `components` and the types that they refer to, as code. */
export function emitTypes(document: Document): string {
  const input = toCompilerInput(document);
  let hasOverridden = false;
  const ctx = createContext(input, (schema, options) => {
    hasOverridden ||= (schema as Schema).type === "~overridden";
    return transformCustomType(schema as Schema, options);
  });
  const { paths, components, requestSchemas, ...aliases } = input;
  const toTypeNode = (name: string, schema: object): TypeNode =>
    compiler.transformSchemaObject(schema as compiler.SchemaObject, { path: `#/${name}`, ctx });
  const printSchema = (name: string, schema: object): string => print(toTypeNode(name, schema));

  const pathsType = compiler.transformPathsObject(paths as compiler.PathsObject, ctx);
  // It knows nothing of `requestBodies`, so that member is made apart, and added to its operation.
  for (const { name: path, type: item } of getMembers(pathsType)) {
    for (const { name: method, type: operation } of getMembers(item)) {
      const requestBodies = paths[path.text]?.[method.text]?.requestBodies;
      if (!requestBodies) continue;
      const wrapper = toTypeNode("paths", {
        properties: { requestBodies },
        required: ["requestBodies"],
      });
      getMembers(operation).push(...getMembers(wrapper));
    }
  }

  const declarations = [
    `export interface paths ${print(pathsType)}`,
    `export interface components ${print(compiler.transformComponentsObject(components, ctx))}`,
    ...Object.entries(aliases).map(([name, alias]) =>
      `export type ${name} = ${printSchema(name, alias)};`
    ),
  ];
  const names = Object.keys(requestSchemas);
  if (names.length > 0) {
    const members = printSchema("requestSchemas", { properties: requestSchemas, required: names });
    declarations.push(
      `/** The schemas that differ in a request, by readOnly or writeOnly fields. */\nexport interface requestSchemas ${members}`,
    );
  }
  if (hasOverridden) declarations.push(OVERRIDDEN_DECLARATION);
  if (ctx.injectFooter.length > 0) declarations.push(print(ctx.injectFooter));
  return restorePercent(declarations.map((code) => `${code}\n`).join("\n"));
}

type TypeNode = ReturnType<typeof compiler.transformSchemaObject>;
type Member = { readonly name: { readonly text: string }; readonly type: TypeNode };

/** The list that an object type itself holds. Importing TypeScript for this might give another copy than the compiler's. */
function getMembers(type: TypeNode): Member[] {
  return Reflect.get(type, "members") ?? [];
}

function createContext(
  input: CompilerInput,
  transform: compiler.GlobalContext["transform"],
): compiler.GlobalContext {
  const options = {
    silent: true,
    // A field with a default is as optional as any other.
    defaultNonNullable: false,
    // An object with no properties listed may have any.
    emptyObjectsUnknown: true,
  };
  // Every other option is off.
  return {
    ...options,
    // mend/tags.ts has dealt with these.
    discriminators: { objects: {}, refsHandled: [] },
    injectFooter: [],
    transform,
    resolve: ($ref: string) => compiler.resolveRef(input, $ref, options),
  } as unknown as compiler.GlobalContext;
}

function print(node: Parameters<typeof compiler.astToString>[0]): string {
  return compiler.astToString(node).trimEnd();
}
