import { basename } from "node:path";
import { DocumentError } from "../document_error.ts";
import type { Schema } from "../model.ts";
import { COMPOSITIONS } from "../schemas.ts";
import type { Node } from "./node.ts";
import type { References } from "./references.ts";

const KEPT = [
  "const",
  "default",
  "example",
  "examples",
  "deprecated",
  "readOnly",
  "writeOnly",
  "nullable",
];

/** Reads schemas, and gives each that a `$ref` points to a name, wherever it is. */
export class SchemaReader {
  readonly #references: References;
  readonly #names = new Map<string, string>();
  readonly #nodes = new Map<string, Node>();

  constructor(references: References) {
    this.#references = references;
  }

  /** The name of the schema at a place. A new one is made from `wanted`. */
  nameOf(node: Node, wanted: string = suggestedName(node)): string {
    const place = `${node.file.url.href}#${node.pointer}`;
    let name = this.#names.get(place);
    if (name !== undefined) return name;
    name = wanted;
    for (let count = 2; this.#nodes.has(name); count++) name = `${wanted}_${count}`;
    this.#names.set(place, name);
    this.#nodes.set(name, node);
    return name;
  }

  /** Names the document's own schemas. One that is only a `$ref` to another file lends that its name. */
  async declare(schemas: [string, Node][]): Promise<void> {
    const elsewhere: [string, Node][] = [];
    for (const [name, node] of schemas) {
      this.nameOf(node, name);
      const reference = node.at("$ref");
      if (reference && !reference.text().startsWith("#")) {
        elsewhere.push([name, await this.#references.targetOf(reference)]);
      }
    }
    for (const [name, target] of elsewhere) {
      const place = `${target.file.url.href}#${target.pointer}`;
      if (this.#names.has(place)) continue;
      this.#names.set(place, name);
      this.#nodes.set(name, target);
    }
  }

  /** Every schema that has been named, and each that those refer to in turn. */
  async readNamed(): Promise<Map<string, Schema>> {
    const schemas = new Map<string, Schema>();
    // Iterating over a Map also visits what is added to it meanwhile.
    for (const [name, node] of this.#nodes) schemas.set(name, await this.read(node));
    return schemas;
  }

  async read(node: Node): Promise<Schema> {
    if (typeof node.value === "boolean") return node.value ? {} : { enum: [] };
    this.#references.count(node);
    const schema = ownKeywordsOf(node);
    const reference = node.at("$ref");
    if (reference) schema.$ref = this.nameOf(await this.#references.targetOf(reference));

    for (const key of ["properties", "patternProperties"] as const) {
      const members = node.at(key)?.members();
      if (members) schema[key] = await readMembers(members, (member) => this.read(member));
    }
    for (const key of [...COMPOSITIONS, "prefixItems"] as const) {
      const list = node.at(key);
      if (list) schema[key] = await this.#readList(list);
    }
    const items = node.at("items");
    if (items && Array.isArray(items.value)) schema.prefixItems = await this.#readList(items);
    else if (items) schema.items = await this.read(items);
    const more = node.at("additionalProperties");
    if (more) {
      schema.additionalProperties = typeof more.value === "boolean"
        ? more.value
        : await this.read(more);
    }
    const content = await this.readIfSound(node.at("contentSchema"));
    if (content) schema.contentSchema = content;
    const discriminator = node.at("discriminator");
    if (discriminator) schema.discriminator = await this.#readDiscriminator(discriminator);
    return schema;
  }

  /** For a schema that only types a stream's items. A fault in it costs that type, and not the document. */
  async readIfSound(node: Node | undefined): Promise<Schema | undefined> {
    try {
      return node && await this.read(node);
    } catch (error) {
      if (error instanceof DocumentError) return {};
      throw error;
    }
  }

  async #readList(list: Node): Promise<Schema[]> {
    const schemas = [];
    for (const item of list.items()) schemas.push(await this.read(item));
    return schemas;
  }

  async #readDiscriminator(node: Node): Promise<NonNullable<Schema["discriminator"]>> {
    // In Swagger it is just the property's name.
    if (typeof node.value === "string") return { propertyName: node.value };
    const propertyName = (node.at("propertyName") ?? node.refuse('it has no "propertyName"'))
      .text();
    const mapping = await readMembers(
      node.at("mapping")?.members() ?? [],
      async (target) =>
        this.#nodes.has(target.text())
          ? target.text()
          : this.nameOf(await this.#references.targetOf(target)),
    );
    return { propertyName, mapping };
  }
}

/** Reads members one after another, so that names are given in the same order at each run. */
export async function readMembers<T>(
  members: [string, Node][],
  read: (member: Node) => Promise<T>,
): Promise<Record<string, T>> {
  const entries: [string, T][] = [];
  for (const [key, member] of members) entries.push([key, await read(member)]);
  return Object.fromEntries(entries);
}

/** A title, a summary and a description, as text, and whether it is deprecated. */
export function notesOf(node: Node): Record<string, unknown> {
  const notes = node.pick(["deprecated"]);
  for (const key of ["title", "summary", "description"]) {
    const { value } = node.at(key) ?? {};
    if (value !== undefined && typeof value !== "object") notes[key] = `${value}`;
  }
  return notes;
}

/** The keywords that hold no other schema, in the one spelling that the rest of the generator knows. */
function ownKeywordsOf(node: Node): Schema {
  const schema: Schema = { ...notesOf(node), ...node.pick(KEPT) };
  const [type, format, required, values] = ["type", "format", "required", "enum"].map((key) =>
    node.at(key)
  );
  // YAML reads the type `null`, unquoted, as no value.
  if (type) schema.type = Array.isArray(type.value) ? type.value.map(String) : type.text();
  if (format) schema.format = format.text();
  // Swagger's habit of `required: true` on a property means nothing.
  if (Array.isArray(required?.value)) schema.required = required.value.map(String);
  if (values) {
    schema.enum = Array.isArray(values.value) ? values.value : values.refuse("it must be a list");
  }
  // YAML's `.inf` and `.nan` have no literal type.
  const hasNoLiteral = (value: unknown): boolean => typeof value === "number" && !isFinite(value);
  if (schema.enum?.some(hasNoLiteral)) delete schema.enum;
  if (hasNoLiteral(schema.const)) delete schema.const;
  if (node.at("x-nullable")?.value === true) schema.nullable = true;
  if (schema.const === null) schema.enum = [null];
  if (schema.type === undefined && (node.at("items") || node.at("prefixItems"))) {
    schema.type = "array";
  }

  const mediaType = node.at("contentMediaType")?.text();
  const isFile = mediaType !== undefined && !node.at("contentEncoding") &&
    !/^text\/|json/.test(mediaType);
  if (schema.type === "file" || isFile || schema.format === "binary") {
    schema.format = "binary";
    if (schema.type === undefined || schema.type === "file") schema.type = "string";
  }
  return schema;
}

/** The last step of a pointer that says something, or else the file's name. */
function suggestedName({ pointer, file }: Node): string {
  const isTelling = (step: string): boolean =>
    !["", "schema", "items", "content"].includes(step) && !/^\d+$/.test(step) &&
    !step.includes("~1");
  const step = pointer.split("/").findLast(isTelling);
  return (step ?? basename(file.url.pathname).replace(/\.\w+$/, "")).replace(/[^\w.-]/g, "_") ||
    "Schema";
}
