import { toBundle } from "../schema/convert.ts";
import { type JSONSchema, listVariants, type SchemaBundle } from "../schema/json_schema.ts";
import type { Parameter } from "../table/inputs.ts";
import type { Operation } from "../table/operation.ts";
import type { Components } from "./components.ts";
import type { OpenAPIOperation, OpenAPIParameter } from "./document_types.ts";

/** Returns an operation's `parameters` and `requestBody`, where it has them. */
export function describeRequest(
  operation: Operation,
  id: string,
  components: Components,
): Pick<OpenAPIOperation, "parameters" | "requestBody"> {
  const { bundles, path, query, form, hasJSONBody, isLastOptional, isLastAnObject } =
    operation.inputs;
  const outputDefs = bundles.map((bundle, position) => getOutputDefs(operation, bundle, position));
  const link = (root: JSONSchema, position: number, owner: string): JSONSchema =>
    components.link({ root, defs: bundles[position]!.defs }, owner, outputDefs[position]);

  const describeParameter =
    (place: "path" | "query") => (parameter: Parameter): OpenAPIParameter => {
      const { name, schema, position, isRequired, isField, members } = parameter;
      return {
        name,
        in: place,
        required: place === "path" || (isRequired && !(isField && isLastOptional)),
        ...schema.description !== undefined && { description: schema.description },
        ...members && { style: "deepObject", explode: true },
        schema: link(schema, position, `${id}_${name.replace(/\W/g, "_")}`),
      };
    };
  const parameters = [
    ...[...path.values()].map(describeParameter("path")),
    ...[...query.values()].map(describeParameter("query")),
  ];
  if (!hasJSONBody && !form) return parameters.length > 0 ? { parameters } : {};

  const last = bundles.length - 1;
  const inURL = [...path.values(), ...query.values()].filter(({ isField }) => isField).map((
    { name },
  ) => name);
  const body = inURL.length > 0 ? omitFields(bundles[last]!, inURL) : bundles[last]!.root;
  // With no body, an object argument is `{}` plus the URL's fields.
  const mayBeEmpty = isLastAnObject &&
    listVariants(body, bundles[last]!.defs).some(({ type, required = [] }) =>
      type === "object" && required.length === 0
    );
  const schema = link(body, last, `${id}Body`);
  return {
    ...parameters.length > 0 && { parameters },
    requestBody: {
      required: !!form || !(mayBeEmpty || (isLastOptional && inURL.length === 0)),
      content: { [form ? "multipart/form-data" : "application/json"]: { schema } },
    },
  };
}

/** Returns the definitions of an argument's output side, or none if that has no JSON form. */
function getOutputDefs(
  { endpoint, convert }: Operation,
  { defs }: SchemaBundle,
  position: number,
): SchemaBundle["defs"] {
  try {
    return defs.size === 0 ? defs : toBundle(endpoint.schemas[position]!, "output", convert).defs;
  } catch {
    return new Map();
  }
}

/** Returns the schema of an object, or of a union of objects, without some fields. */
function omitFields({ root, defs }: SchemaBundle, names: string[]): JSONSchema {
  const objects = listVariants(root, defs).filter(({ type }) => type === "object");
  const variants = objects.map(({ properties = {}, required = [], ...rest }) => ({
    ...rest,
    properties: Object.fromEntries(
      Object.entries(properties).filter(([name]) => !names.includes(name)),
    ),
    required: required.filter((name) => !names.includes(name)),
  }));
  return variants.length === 1 ? variants[0]! : { anyOf: variants };
}
