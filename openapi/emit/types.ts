// Emits the types with openapi-typescript. This calls its transforms directly: its main function
// would load and validate the document again, and takes quadratic time in the number of
// `operationId`s.
import * as compiler from "openapi-typescript";
import type { Document, Schema } from "../model/document.ts";
import { type CompilerInput, restorePercent, toCompilerInput } from "./compiler_input.ts";
import { OVERRIDDEN_DECLARATION, transformCustomType } from "./custom_types.ts";

/** Returns the declarations of `paths`, `components` and the types that they refer to. */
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
  // openapi-typescript ignores `requestBodies`, so build that member separately and append it.
  for (const { name: path, type: item } of getTypeMembers(pathsType)) {
    for (const { name: method, type: operation } of getTypeMembers(item)) {
      const requestBodies = paths[path.text]?.[method.text]?.requestBodies;
      if (!requestBodies) continue;
      const wrapper = toTypeNode("paths", {
        properties: { requestBodies },
        required: ["requestBodies"],
      });
      getTypeMembers(operation).push(...getTypeMembers(wrapper));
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

/**
 * Returns an object type node's own, mutable `members` array. Importing TypeScript for its node
 * types might load a different copy than openapi-typescript uses.
 */
function getTypeMembers(type: TypeNode): Member[] {
  return Reflect.get(type, "members") ?? [];
}

function createContext(
  input: CompilerInput,
  transform: compiler.GlobalContext["transform"],
): compiler.GlobalContext {
  const options = {
    silent: true,
    // A `default` does not make a property required.
    defaultNonNullable: false,
    // An object with no declared properties allows any.
    emptyObjectsUnknown: true,
  };
  // Every other option is off.
  return {
    ...options,
    // normalize/discriminators.ts has already applied the discriminators.
    discriminators: { objects: {}, refsHandled: [] },
    injectFooter: [],
    transform,
    resolve: ($ref: string) => compiler.resolveRef(input, $ref, options),
  } as unknown as compiler.GlobalContext;
}

function print(node: Parameters<typeof compiler.astToString>[0]): string {
  return compiler.astToString(node).trimEnd();
}
