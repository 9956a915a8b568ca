// Decides which part of a request fills each of an endpoint's arguments.
import type { StandardSchema } from "@hulla/api";
import { isOptional, toBundle, type ToStandardJSONSchema } from "../schema/convert.ts";
import {
  createFieldReader,
  type Field,
  type FieldReader,
  getObjectShape,
} from "../schema/fields.ts";
import { isFileSchema, type SchemaBundle, someSubschema } from "../schema/json_schema.ts";
import type { RouteKey } from "./key.ts";

/** A value that arrives as text, under a name. */
export interface Parameter extends Field, FieldReader {
  readonly name: string;
  /** The argument that it fills, or that it is a field of. */
  readonly position: number;
  readonly isField: boolean;
}

/** Where an endpoint's arguments come from. */
export interface Inputs {
  /** The input side of each argument's schema. */
  readonly bundles: readonly SchemaBundle[];
  /** In the path's order. */
  readonly path: ReadonlyMap<string, Parameter>;
  readonly query: ReadonlyMap<string, Parameter>;
  /** The fields of a multipart body. Only an upload has them. */
  readonly form: ReadonlyMap<string, Parameter> | undefined;
  /** Whether the last argument, or the rest of it, is a JSON body. */
  readonly hasJSONBody: boolean;
  readonly isLastAnObject: boolean;
  readonly isLastOptional: boolean;
}

/** Fits a key to an endpoint's schemas, or throws the reason why it does not fit. */
export function mapInputs(
  { method, pathNames, queryNames }: RouteKey,
  schemas: readonly StandardSchema[],
  convert: ToStandardJSONSchema | undefined,
): Inputs {
  const bundles = schemas.map((schema) => toBundle(schema, "input", convert));
  const last = schemas.length - 1;
  const shape = bundles[last] && getObjectShape(bundles[last]);
  const isLastOptional = last >= 0 && isOptional(schemas[last]!);
  const allowsBody = method !== "GET" && method !== "DELETE";
  const names = [...pathNames, ...queryNames];

  const wholeArguments = shape ? last : schemas.length;
  const isLastTheBody = allowsBody && !shape && names.length === last;
  if (names.length < wholeArguments && !isLastTheBody) {
    throw new TypeError(
      `nothing fills argument ${names.length + 1}; name it in the path or the query`,
    );
  }

  function toParameter(name: string, index: number): Parameter {
    const isField = index >= wholeArguments;
    const field = isField ? shape?.fields.get(name) : {
      schema: bundles[index]!.root,
      defs: bundles[index]!.defs,
      isRequired: !isOptional(schemas[index]!),
    };
    if (!field) throw new TypeError(`"${name}" is neither an argument nor a field of the last one`);
    return {
      ...field,
      ...createFieldReader(field),
      name,
      position: isField ? last : index,
      isField,
    };
  }
  const named = names.map(toParameter);
  const usedFields = names.slice(wholeArguments);
  const rest = [...shape?.fields.keys() ?? []].filter((name) => !usedFields.includes(name));
  const restParameters = (): Parameter[] => rest.map((name) => toParameter(name, last));

  const path = named.slice(0, pathNames.length);
  const query = [...named.slice(pathNames.length), ...allowsBody ? [] : restParameters()];
  if (!allowsBody && shape?.isOpen && shape.fields.size === 0) {
    throw new TypeError("a record cannot be the query; declare its fields, or use POST");
  }
  if (!allowsBody && rest.some((name) => names.includes(name))) {
    throw new TypeError("an argument and a field of the last one have the same name");
  }
  path.forEach(assertScalar);
  query.forEach(assertFlat);

  const hasFiles = bundles.some((bundle) => someSubschema(bundle, isFileSchema));
  const form = hasFiles ? restParameters() : undefined;
  if (form) assertUpload(form, named);
  const hasRest = shape ? rest.length > 0 || shape.isOpen : isLastTheBody;
  return {
    bundles,
    path: byName(path),
    query: byName(query),
    form: form && byName(form),
    hasJSONBody: allowsBody && hasRest && !form,
    isLastAnObject: !!shape,
    isLastOptional,
  };
}

function byName(parameters: Parameter[]): Map<string, Parameter> {
  return new Map(parameters.map((parameter) => [parameter.name, parameter]));
}

function assertScalar({ name, coerce, isNested, isFile }: Parameter): void {
  if (coerce && !isNested && !isFile) return;
  throw new TypeError(`"${name}" is in the path, so it must be a string, a number or a boolean`);
}

function assertFlat({ name, isNested, members, isFile }: Parameter): void {
  if (!isFile && (!isNested || members)) return;
  throw new TypeError(
    `"${name}" is in the query, so it must be a scalar, a list of scalars or an object of scalars; use POST for more`,
  );
}

function assertUpload(form: Parameter[], named: Parameter[]): void {
  const hidesFile = ({ schema, defs, isFile }: Parameter): boolean =>
    !isFile && someSubschema({ root: schema, defs }, isFileSchema);
  if (form.some(({ isFile }) => isFile) && ![...form, ...named].some(hidesFile)) return;
  throw new TypeError(
    "an upload's last argument must be an object, with each file or list of files as a field",
  );
}
