import { basename } from "node:path";
import { DocumentError } from "../document_error.ts";
import type { Operation, Schema } from "../model.ts";
import { COMPOSITIONS, mapDeep, mapSchemas } from "../schemas.ts";
import { type Warn, warningAt } from "../warnings.ts";
import { keywordsOf, withEnumSettled } from "./keywords.ts";
import { readMembers } from "./members.ts";
import { type Node, WrongKind } from "./node.ts";
import { readOrWarn } from "./read_or_warn.ts";
import type { References } from "./references.ts";

/** Reads schemas, and gives each that a `$ref` points to a name, wherever it is. */
export class SchemaReader {
  readonly #references: References;
  readonly #names = new Map<string, string>();
  readonly #nodes = new Map<string, Node>();
  readonly #warn: Warn;
  /** The schemas that are being read. */
  readonly #underWay = new Set<unknown>();
  /** The names that were first met where a fault costs only a type. */
  readonly #dispensable = new Set<string>();

  /** The declared names whose errors are only warnings, as long as no operation uses them. */
  readonly #optional = new Set<string>();

  constructor(references: References, warn: Warn) {
    this.#references = references;
    this.#warn = warn;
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
  async declare(schemas: [string, Node][], isOptional: (schema: Node) => boolean): Promise<void> {
    const elsewhere: [string, Node][] = [];
    for (const [name, node] of schemas) {
      this.nameOf(node, name);
      if (isOptional(node)) this.#optional.add(name);
      const { reference } = node;
      if (reference && /^[^#]/.test(reference.text())) {
        // If it is broken, reading the schema reports that.
        const target = await this.#references.targetOf(reference).catch(() => undefined);
        if (target) elsewhere.push([name, target]);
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
  async readNamed(operations: Operation[]): Promise<Map<string, Schema>> {
    const schemas = new Map<string, Schema>();
    const broken = new Set<string>();
    // Iterating over a Map also visits what is added to it meanwhile.
    for (const [name, node] of this.#nodes) {
      const isLenient = this.#dispensable.has(name) || this.#optional.has(name);
      const schema = await (isLenient
        ? this.readIfSound(node, () => broken.add(name))
        : this.read(node));
      schemas.set(name, schema!);
    }
    for (const name of broken.size > 0 ? getUsedNames(operations, schemas) : []) {
      // This throws the error that was only a warning above.
      if (broken.has(name) && this.#optional.has(name)) await this.read(this.#nodes.get(name)!);
    }
    return schemas;
  }

  /** A keyword of the wrong kind costs a warning, and is ignored. A `$ref` that leads nowhere throws. */
  async read(node: Node): Promise<Schema> {
    if (typeof node.value === "boolean") return node.value ? {} : { enum: [] };
    // A `$ref` for a list or for fields has led back here.
    if (this.#underWay.has(node.value)) return { $ref: this.nameOf(node) };
    this.#references.count(node);
    if (!await this.#ifSound(() => node.object())) return {};
    const warn = warningAt(node.place, this.#warn);
    const schema = keywordsOf(node, {
      // YAML reads the type `null`, unquoted, as no value.
      type: await this.#keyword(
        node,
        "type",
        (type) => Array.isArray(type.value) ? textsOf(type) : [type.text()],
      ),
      format: await this.#keyword(node, "format", (format) => format.text()),
      // Swagger's habit of `required: true` on a property means nothing.
      required: await this.#optionalKeyword(
        node,
        "required",
        (names) => typeof names.value === "boolean" ? undefined : textsOf(names),
      ),
      values: await this.#keyword(node, "enum", (values) => values.list()),
      mediaType: await this.#keyword(node, "contentMediaType", (type) => type.text()),
    }, warn);

    const reference = node.at("$ref");
    const target = reference && await this.#ifSound(() => this.#references.targetOf(reference));
    if (target) schema.$ref = this.nameOf(target);
    this.#underWay.add(node.value);
    try {
      return withEnumSettled(Object.assign(schema, await this.#readInner(node)), warn);
    } finally {
      this.#underWay.delete(node.value);
    }
  }

  /** The keywords that hold other schemas. */
  async #readInner(node: Node): Promise<Schema> {
    const schema: Schema = {};
    for (const key of ["properties", "patternProperties"] as const) {
      const section = node.at(key);
      const members = section && await this.#ifSound(() => this.#references.membersOf(section));
      if (members) schema[key] = await readMembers(members, (member) => this.read(member));
    }
    for (const key of [...COMPOSITIONS, "prefixItems"] as const) {
      const list = node.at(key) && await this.#keyword(node, key, (list) => this.#readList(list));
      if (list) schema[key] = list;
    }
    const items = node.at("items");
    if (items && !Array.isArray(items.value)) schema.items = await this.read(items);
    const tuple = items && Array.isArray(items.value) &&
      await this.#ifSound(() => this.#readList(items));
    if (tuple) {
      schema.prefixItems = tuple;
      // Before JSON Schema 2020-12, this keyword described the items after a tuple's.
      const rest = await this.readIfSound(node.at("additionalItems"));
      if (rest) schema.items = rest;
      if (!node.at("type")) {
        warningAt(node.place, this.#warn)(
          "list of items",
          'its "items" is a list and it has no "type", so it is taken as a tuple; for a choice of schemas, use anyOf',
        );
      }
    }
    const maxItems = node.at("maxItems")?.value;
    if (
      schema.prefixItems && typeof maxItems === "number" && maxItems <= schema.prefixItems.length
    ) delete schema.items;
    const more = node.at("additionalProperties");
    if (more) {
      schema.additionalProperties = typeof more.value === "boolean"
        ? more.value
        : await this.read(more);
    }
    const isComposed = ["$ref", ...COMPOSITIONS].some((key) => node.at(key));
    if (
      schema.patternProperties && !isComposed && node.at("unevaluatedProperties")?.value === false
    ) {
      schema.additionalProperties ??= false;
    }
    const content = await this.readIfSound(node.at("contentSchema"));
    if (content) schema.contentSchema = content;
    const discriminator = await this.#optionalKeyword(
      node,
      "discriminator",
      (each) => this.#readDiscriminator(each),
    );
    if (discriminator) schema.discriminator = discriminator;
    return schema;
  }

  /** What `read` makes of a keyword's value, or of what that points to. */
  #keyword<T>(
    owner: Node,
    key: string,
    read: (value: Node) => T,
  ): Promise<Awaited<T> | undefined> | undefined {
    return owner.at(key) &&
      this.#ifSound(async () => await read((await this.#references.at(owner, key))!));
  }

  /** The same, except that a broken `$ref` is ignored with a warning, since the type is usable without it. */
  #optionalKeyword<T>(
    owner: Node,
    key: string,
    read: (value: Node) => T,
  ): Promise<Awaited<T> | undefined> | undefined {
    const member = owner.at(key);
    return member && this.#ifSound(async () => {
      const value = await readOrWarn(member, this.#warn, () => this.#references.at(owner, key));
      // What is written beside a broken `$ref` still counts.
      const hasOwnMembers = !value && member.members().length > 1;
      return value || hasOwnMembers ? await read(value ?? member) : undefined;
    });
  }

  async #ifSound<T>(read: () => T): Promise<Awaited<T> | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof WrongKind)) throw error;
      warningAt(error.node.place, this.#warn)(error.wanted, `${error.state}, so it is ignored`);
      return undefined;
    }
  }

  /** For a stream's items, and for what is first met there or in a mapping. A fault costs a warning and that type. */
  async readIfSound(node: Node | undefined, onError?: () => void): Promise<Schema | undefined> {
    if (!node) return undefined;
    const known = this.#nodes.size;
    try {
      return await this.read(node);
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      const text = `${error.message.replace("Cannot read ", "")}; that type is unknown`;
      this.#warn({ kind: "broken item", place: node.place, text });
      onError?.();
      return {};
    } finally {
      if (this.#nodes.size > known) {
        for (const name of [...this.#nodes.keys()].slice(known)) this.#dispensable.add(name);
      }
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
    const name = node.at("propertyName");
    if (!name) throw new WrongKind(node, "a propertyName", 'it has no "propertyName"');
    const section = node.at("mapping");
    const entries = section
      ? await readOrWarn(section, this.#warn, () => this.#references.membersOf(section))
      : [];
    const mapping: [string, string][] = [];
    for (const [value, target] of entries ?? []) {
      const mapped = await this.#mappedName(target);
      if (mapped !== undefined) mapping.push([value, mapped]);
    }
    const fallback = node.at("defaultMapping");
    const defaultMapping = fallback && await this.#mappedName(fallback);
    return {
      propertyName: name.text(),
      mapping: Object.fromEntries(mapping),
      hasGaps: !entries || mapping.length < entries.length,
      ...defaultMapping && { defaultMapping },
    };
  }

  /** No bundler checks a mapping, so one that has gone stale is common. */
  async #mappedName(target: Node): Promise<string | undefined> {
    const text = target.text();
    if (this.#nodes.has(text)) return text;
    try {
      const node = await this.#references.targetOf(target);
      const known = this.#nodes.size;
      const name = this.nameOf(node);
      if (this.#nodes.size > known) this.#dispensable.add(name);
      return name;
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      const cause = error.message.replace(`Cannot read ${target.place}: `, "");
      warningAt(target.place, this.#warn)("stale mapping", `${cause}; this mapping is ignored`);
      return undefined;
    }
  }
}

/** The names of the schemas that the operations refer to, directly or through other schemas. */
function getUsedNames(operations: Operation[], schemas: Map<string, Schema>): Set<string> {
  const names = new Set<string>();
  const addNames = (schema: Schema): Schema =>
    mapDeep(schema, (each) => {
      if (each.$ref !== undefined) names.add(each.$ref);
      return each;
    });
  for (const { parameters, requestBody = {}, responses } of operations) {
    for (const carrier of [...parameters, requestBody, ...Object.values(responses)]) {
      mapSchemas(carrier, addNames);
    }
  }
  // Iterating over a Set also visits what is added to it meanwhile.
  for (const name of names) addNames(schemas.get(name)!);
  return names;
}

function textsOf(list: Node): string[] {
  return list.list().map((_, index) => list.at(`${index}`)?.text() ?? "null");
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
