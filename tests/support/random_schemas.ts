// Generates random schemas of nested unions, compositions and discriminators, each with a sampler
// of values that are likely to be valid.
import fc from "fast-check";
import { ref } from "./documents.ts";

type Fields = Record<string, unknown>;

interface Generated {
  readonly schema: object;
  readonly isUnion?: boolean | undefined;
  /** `tags` has the value that an enclosing union expects for each discriminator property. */
  sample(tags: Record<string, string>): unknown;
}

export class SchemaGenerator {
  /** Every named schema so far, for `components.schemas`. */
  readonly schemas: Record<string, object> = {};
  readonly #numbers: number[];
  #drawCount = 0;
  #nameCount = 0;

  constructor(seed: number) {
    this.#numbers = fc.sample(fc.noBias(fc.nat(2519)), { seed, numRuns: 100_003 });
  }

  /** Generates a named schema. Its samples may be invalid, so filter them with a validator. */
  next(): { name: string; sample(): unknown } {
    const { name, sample } = this.#register(this.#value(3));
    return { name, sample: () => sample({}) };
  }

  #pick<T>(...choices: T[]): T {
    return choices[this.#numbers[this.#drawCount++ % this.#numbers.length]! % choices.length]!;
  }

  #uniqueName(prefix: string): string {
    return `${prefix}${this.#nameCount++}`;
  }

  #register({ schema, sample, isUnion }: Generated): Generated & { name: string } {
    const name = this.#uniqueName("S");
    this.schemas[name] = schema;
    return { name, schema: ref(name), sample, isUnion };
  }

  #value(depth: number): Generated {
    const builders = [
      () => this.#scalar(),
      () => this.#object(depth),
      () => this.#object(depth),
      () => this.#object(depth),
      () => this.#list(depth),
      () => this.#anyUnion(depth),
    ];
    const generated = depth > 0 ? this.#pick(...builders)() : this.#scalar();
    return this.#pick(true, false, false) ? this.#register(generated) : generated;
  }

  #scalar(): Generated {
    const word = this.#uniqueName("w");
    const [schema, ...values] = this.#pick<[object, ...unknown[]]>(
      [{ type: "string" }, "a"],
      [{ type: "integer" }, 1],
      [{ type: "null" }, null],
      [{ type: ["number", "null"] }, 1.5, null],
      [{ const: word }, word],
      [{ enum: [word, 2, null] }, word, 2, null],
    );
    return { schema, sample: () => this.#pick(...values) };
  }

  #list(depth: number): Generated {
    const item = this.#value(depth - 1);
    return { schema: { type: "array", items: item.schema }, sample: () => [item.sample({})] };
  }

  #anyUnion(depth: number): Generated {
    const members = this.#pick([1], [1, 2], [1, 2, 3]).map(() => this.#value(depth - 1));
    const types = this.#pick({}, { type: ["string", "number", "null", "object", "array"] });
    return {
      schema: { ...types, [this.#pick("oneOf", "anyOf")]: members.map(({ schema }) => schema) },
      sample: () => this.#pick(...members).sample({}),
    };
  }

  #object(depth: number): Generated {
    if (depth <= 0) return this.#record(0);
    return this.#pick(
      () => this.#record(depth),
      () => this.#allOf(depth),
      () => this.#union(depth),
      () => this.#union(depth),
    )();
  }

  /** An object with one unique property. Each tag property is absent, a string, a const or an enum. */
  #record(depth: number): Generated {
    const [own, field] = [this.#uniqueName("f"), this.#value(depth - 1)];
    const properties: Fields = { [own]: field.schema };
    const required = [own];
    const valuesByTag: Record<string, string[]> = {};
    for (const tag of ["kind", "type"]) {
      const form = this.#pick("absent", "absent", "open", "const", "enum");
      if (form === "absent") continue;
      valuesByTag[tag] = {
        open: [],
        const: [this.#uniqueName("c")],
        enum: [this.#uniqueName("e"), this.#uniqueName("e")],
      }[form]!;
      const values = valuesByTag[tag];
      properties[tag] = form === "const"
        ? { const: values[0] }
        : { type: "string", ...form === "enum" && { enum: values } };
      if (this.#pick(true, true, false)) required.push(tag);
    }
    const sample = (tags: Record<string, string>): Fields => ({
      [own]: field.sample({}),
      ...Object.fromEntries(
        Object.entries(valuesByTag).filter(([tag]) =>
          required.includes(tag) || this.#pick(true, false)
        )
          .map((
            [tag, values],
          ) => [tag, values.length > 0 ? this.#pick(...values) : tags[tag] ?? "any"]),
      ),
    });
    return { schema: { ...this.#pick({ type: "object" }, {}), properties, required }, sample };
  }

  /** The second part has no tag, so that the two parts cannot conflict. */
  #allOf(depth: number): Generated {
    const base = this.#pick(true, false)
      ? this.#register(this.#object(depth - 1))
      : this.#object(depth - 1);
    const [own, field] = [this.#uniqueName("f"), this.#value(depth - 1)];
    const more = { properties: { [own]: field.schema }, required: this.#pick([own], []) };
    return {
      schema: this.#pick({ allOf: [base.schema, more] }, { allOf: [base.schema], ...more }, {
        ...more,
        oneOf: [base.schema],
      }),
      sample: (tags) => ({ ...base.sample(tags) as Fields, [own]: field.sample({}) }),
    };
  }

  /** Ajv ignores discriminators, so the sampler itself passes each member its correct tag. */
  #union(depth: number): Generated {
    const members = this.#pick([1, 2], [1, 2, 3]).map(() =>
      this.#register(this.#object(depth - 1))
    );
    const propertyName = this.#pick("kind", "kind", "type", "");
    // Leave one member unmapped. A complete mapping can make the tag required, which Ajv cannot see.
    const mapped = members.slice(1).filter(() => this.#pick(true, true, false));
    const mapping = Object.fromEntries(
      mapped.map(({ name }) => [`m${name}`, this.#pick(name, ref(name).$ref)]),
    );
    const sample = (tags: Record<string, string>): unknown => {
      const member = this.#pick(...members);
      // A nested union has a tag only if it is mapped.
      const own = member.isUnion ? "any" : member.name;
      return member.sample({
        ...tags,
        [propertyName]: mapped.includes(member) ? `m${member.name}` : own,
      });
    };
    const discriminator = propertyName && { discriminator: { propertyName, mapping } };
    return {
      schema: {
        [this.#pick("oneOf", "oneOf", "anyOf")]: members.map(({ schema }) => schema),
        ...discriminator,
      },
      sample,
      isUnion: true,
    };
  }
}
