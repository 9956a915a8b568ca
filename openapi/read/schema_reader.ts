import { basename } from "node:path";
import type { Operation, Schema } from "../model/document.ts";
import { DocumentError, getErrorDetail } from "../model/document_error.ts";
import { COMPOSITIONS, getReferencedNames, listSchemas } from "../model/schemas.ts";
import { createLocalWarn, type Warn } from "../model/warnings.ts";
import { readKeywords, reconcileEnumWithType } from "./keywords.ts";
import { readMembers } from "./members.ts";
import { type Node, TypeMismatchError } from "./node.ts";
import { readOrWarn } from "./read_or_warn.ts";
import type { ReferenceResolver } from "./references.ts";

/**
 * How to handle an error in a named schema. The first place that refers to the schema sets this.
 * - `throw`: reject the document.
 * - `throwIfUsed`: reject the document if an operation uses the schema, and otherwise warn.
 * - `warn`: warn, and type the schema as `unknown`.
 */
type ErrorPolicy = "throw" | "throwIfUsed" | "warn";

/** Reads schemas, and names every schema that a `$ref` points to, in whichever file it is. */
export class SchemaReader {
  readonly #references: ReferenceResolver;
  readonly #warn: Warn;
  readonly #namesByURL = new Map<string, string>();
  readonly #named = new Map<string, { node: Node; policy: ErrorPolicy }>();
  /** The raw schemas that are being read, for detecting cycles. */
  readonly #inProgress = new Set<unknown>();
  /**
   * The policy for schemas that are named from now on. One field is enough, since reads never
   * overlap.
   */
  #policy: ErrorPolicy = "throw";

  constructor(references: ReferenceResolver, warn: Warn) {
    this.#references = references;
    this.#warn = warn;
  }

  /**
   * Names the document's declared schemas. One that is only a `$ref` to another file passes its
   * name on to the target.
   */
  async declare(schemas: [string, Node][], isOptional: (schema: Node) => boolean): Promise<void> {
    const external: { name: string; target: Node; policy: ErrorPolicy }[] = [];
    for (const [name, node] of schemas) {
      const policy = isOptional(node) ? "throwIfUsed" : "throw";
      this.#assignName(node, policy, name);
      const { reference } = node;
      if (reference && !reference.text().startsWith("#")) {
        // If the `$ref` is broken, reading the schema reports the error.
        const target = await this.#references.getTarget(reference).catch(() => undefined);
        if (target) external.push({ name, target, policy });
      }
    }
    for (const { name, target, policy } of external) {
      if (!this.#namesByURL.has(target.url)) this.#register(name, target, policy);
    }
  }

  /** Reads every named schema, including those that are named along the way. */
  async readNamed(operations: Operation[]): Promise<Map<string, Schema>> {
    const schemas = new Map<string, Schema>();
    const deferredErrors = new Map<string, DocumentError>();
    // Iterating over a Map also visits the entries that are added meanwhile.
    for (const [name, { node, policy }] of this.#named) {
      try {
        schemas.set(name, await this.withPolicy(policy, () => this.read(node)));
      } catch (error) {
        if (policy === "throw" || !(error instanceof DocumentError)) throw error;
        if (policy === "throwIfUsed") deferredErrors.set(name, error);
        this.#warnAboutUnknownType(node, error);
        schemas.set(name, {});
      }
    }
    if (deferredErrors.size > 0) {
      for (const name of getUsedNames(operations, schemas)) {
        if (deferredErrors.has(name)) throw deferredErrors.get(name);
      }
    }
    return schemas;
  }

  /** Runs `read`, and applies `policy` to every schema that is named meanwhile. */
  async withPolicy<T>(policy: ErrorPolicy, read: () => Promise<T>): Promise<T> {
    const outer = this.#policy;
    this.#policy = policy;
    try {
      return await read();
    } finally {
      this.#policy = outer;
    }
  }

  /**
   * Returns the schema's name. If it has none yet, it gets `preferred`, with a number added if that
   * is taken.
   */
  #assignName(node: Node, policy = this.#policy, preferred = suggestName(node)): string {
    const existing = this.#namesByURL.get(node.url);
    if (existing !== undefined) return existing;
    let name = preferred;
    for (let count = 2; this.#named.has(name); count++) name = `${preferred}_${count}`;
    this.#register(name, node, policy);
    return name;
  }

  #register(name: string, node: Node, policy: ErrorPolicy): void {
    this.#namesByURL.set(node.url, name);
    this.#named.set(name, { node, policy });
  }

  /** Reads a schema. An invalid keyword is ignored with a warning. A broken `$ref` throws. */
  async read(node: Node): Promise<Schema> {
    if (typeof node.value === "boolean") return node.value ? {} : { enum: [] };
    // A `$ref` at a keyword such as `properties` or `allOf` led back here, so refer to it by name.
    if (this.#inProgress.has(node.value)) return { $ref: this.#assignName(node) };
    this.#references.countObject(node);
    if (!await this.#ignoreMismatch(() => node.object())) return {};
    const warn = createLocalWarn(node.place, this.#warn);
    const schema = readKeywords(node, {
      // YAML parses an unquoted `null` in a list of types as the value null.
      type: await this.#readKeyword(
        node,
        "type",
        (type) => Array.isArray(type.value) ? toStrings(type) : [type.text()],
      ),
      format: await this.#readKeyword(node, "format", (format) => format.text()),
      // Ignore `required: true` on a property, which is common in Swagger documents.
      required: await this.#readOptionalKeyword(
        node,
        "required",
        (names) => typeof names.value === "boolean" ? undefined : toStrings(names),
      ),
      values: await this.#readKeyword(node, "enum", (values) => values.list()),
      mediaType: await this.#readKeyword(node, "contentMediaType", (type) => type.text()),
    }, warn);

    const reference = node.at("$ref");
    const target = reference &&
      await this.#ignoreMismatch(() => this.#references.getTarget(reference));
    if (target) schema.$ref = this.#assignName(target);
    this.#inProgress.add(node.value);
    try {
      return reconcileEnumWithType(Object.assign(schema, await this.#readChildren(node)), warn);
    } finally {
      this.#inProgress.delete(node.value);
    }
  }

  /** Reads the keywords that contain subschemas. */
  async #readChildren(node: Node): Promise<Schema> {
    const schema: Schema = {};
    for (const key of ["properties", "patternProperties"] as const) {
      const section = node.at(key);
      const members = section &&
        await this.#ignoreMismatch(() => this.#references.getMembers(section));
      if (members) schema[key] = await readMembers(members, (member) => this.read(member));
    }
    for (const key of [...COMPOSITIONS, "prefixItems"] as const) {
      const list = await this.#readKeyword(node, key, (list) => this.#readList(list));
      if (list) schema[key] = list;
    }
    Object.assign(schema, await this.#readItems(node));
    const maxItems = node.at("maxItems")?.value;
    const isFixedLength = schema.prefixItems && typeof maxItems === "number" &&
      maxItems <= schema.prefixItems.length;
    if (isFixedLength) delete schema.items;
    const additional = node.at("additionalProperties");
    if (additional) {
      schema.additionalProperties = typeof additional.value === "boolean"
        ? additional.value
        : await this.read(additional);
    }
    // Without composition, `unevaluatedProperties` means the same as `additionalProperties`.
    const isComposed = ["$ref", ...COMPOSITIONS].some((key) => node.at(key));
    if (
      schema.patternProperties && !isComposed && node.at("unevaluatedProperties")?.value === false
    ) {
      schema.additionalProperties ??= false;
    }
    const content = await this.readOrUnknown(node.at("contentSchema"));
    if (content) schema.contentSchema = content;
    const discriminator = await this.#readOptionalKeyword(
      node,
      "discriminator",
      (each) => this.#readDiscriminator(each),
    );
    if (discriminator) schema.discriminator = discriminator;
    return schema;
  }

  /**
   * Reads `items`. Before JSON Schema 2020-12, a list there was a tuple, followed by
   * `additionalItems`.
   */
  async #readItems(node: Node): Promise<Pick<Schema, "items" | "prefixItems">> {
    const items = node.at("items");
    if (!items) return {};
    if (!Array.isArray(items.value)) return { items: await this.read(items) };
    const prefixItems = await this.#ignoreMismatch(() => this.#readList(items));
    if (!prefixItems) return {};
    const rest = await this.readOrUnknown(node.at("additionalItems"));
    if (!node.at("type")) {
      createLocalWarn(node.place, this.#warn)(
        "list of items",
        'its "items" is a list and it has no "type", so it is taken as a tuple; for a choice of schemas, use anyOf',
      );
    }
    return rest ? { prefixItems, items: rest } : { prefixItems };
  }

  /**
   * Calls `read` with a keyword's value, or its target if it is a `$ref`. An invalid value is
   * ignored with a warning.
   */
  #readKeyword<T>(
    owner: Node,
    key: string,
    read: (value: Node) => T,
  ): Promise<Awaited<T> | undefined> | undefined {
    return owner.at(key) &&
      this.#ignoreMismatch(async () =>
        await read((await this.#references.resolveMember(owner, key))!)
      );
  }

  /**
   * Like `#readKeyword`, but a broken `$ref` is a warning too: the type is usable without the
   * keyword.
   */
  #readOptionalKeyword<T>(
    owner: Node,
    key: string,
    read: (value: Node) => T,
  ): Promise<Awaited<T> | undefined> | undefined {
    const member = owner.at(key);
    return member && this.#ignoreMismatch(async () => {
      const value = await readOrWarn(
        member,
        this.#warn,
        () => this.#references.resolveMember(owner, key),
      );
      if (value) return await read(value);
      // The siblings of a broken `$ref` still apply.
      return member.members().length > 1 ? await read(member) : undefined;
    });
  }

  async #ignoreMismatch<T>(read: () => T): Promise<Awaited<T> | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof TypeMismatchError)) throw error;
      createLocalWarn(error.node.place, this.#warn)(
        error.expected,
        `${error.reason}, so it is ignored`,
      );
      return undefined;
    }
  }

  /**
   * Reads a schema that the types can do without, such as an `itemSchema`. An error is a warning,
   * and the type is `unknown`.
   */
  async readOrUnknown(node: Node | undefined): Promise<Schema | undefined> {
    if (!node) return undefined;
    try {
      return await this.withPolicy("warn", () => this.read(node));
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      this.#warnAboutUnknownType(node, error);
      return {};
    }
  }

  #warnAboutUnknownType(node: Node, error: DocumentError): void {
    const text = `${getErrorDetail(error)}; that type is unknown`;
    this.#warn({ kind: "broken item", place: node.place, text });
  }

  async #readList(list: Node): Promise<Schema[]> {
    const schemas = [];
    for (const item of list.items()) schemas.push(await this.read(item));
    return schemas;
  }

  async #readDiscriminator(node: Node): Promise<NonNullable<Schema["discriminator"]>> {
    // In Swagger, the discriminator is only the property's name.
    if (typeof node.value === "string") return { propertyName: node.value };
    const name = node.at("propertyName");
    if (!name) throw new TypeMismatchError(node, "a propertyName", 'it has no "propertyName"');
    const section = node.at("mapping");
    const entries = section
      ? await readOrWarn(section, this.#warn, () => this.#references.getMembers(section))
      : [];
    const mapping: [string, string][] = [];
    for (const [value, target] of entries ?? []) {
      const mapped = await this.#readMappingTarget(target);
      if (mapped !== undefined) mapping.push([value, mapped]);
    }
    const fallback = node.at("defaultMapping");
    const defaultMapping = fallback && await this.#readMappingTarget(fallback);
    return {
      propertyName: name.text(),
      mapping: Object.fromEntries(mapping),
      isMappingIncomplete: !entries || mapping.length < entries.length,
      ...defaultMapping && { defaultMapping },
    };
  }

  /**
   * Returns the target's name. A broken mapping is only a warning: bundlers do not check mappings,
   * so stale ones are common.
   */
  async #readMappingTarget(target: Node): Promise<string | undefined> {
    const text = target.text();
    if (this.#named.has(text)) return text;
    try {
      return this.#assignName(await this.#references.getTarget(target), "warn");
    } catch (error) {
      if (!(error instanceof DocumentError)) throw error;
      const cause = error.message.replace(`Cannot read ${target.place}: `, "");
      createLocalWarn(target.place, this.#warn)(
        "stale mapping",
        `${cause}; this mapping is ignored`,
      );
      return undefined;
    }
  }
}

/** Returns the names of the schemas that the operations refer to, directly or indirectly. */
function getUsedNames(operations: Operation[], schemas: Map<string, Schema>): Set<string> {
  const containers = operations.flatMap(({ parameters, requestBody = {}, responses }) => [
    ...parameters,
    requestBody,
    ...Object.values(responses),
  ]);
  return getReferencedNames(containers.flatMap(listSchemas), schemas);
}

function toStrings(list: Node): string[] {
  return list.list().map((_, index) => list.at(`${index}`)?.text() ?? "null");
}

/** Returns the last descriptive segment of the pointer, or else the file's name. */
function suggestName({ pointer, file }: Node): string {
  const isDescriptive = (segment: string): boolean =>
    !["", "schema", "items", "content"].includes(segment) && !/^\d+$/.test(segment) &&
    !segment.includes("~1");
  const segment = pointer.split("/").findLast(isDescriptive);
  return (segment ?? basename(file.url.pathname).replace(/\.\w+$/, "")).replace(/[^\w.-]/g, "_") ||
    "Schema";
}
