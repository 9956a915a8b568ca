import { test } from "node:test";
import { createDocument, echoPath, number, object, ref, text } from "#support/documents.ts";
import { generateClient } from "#support/generated.ts";

const shape = (...values: string[]) => object({ shape: { ...text, enum: values } });
const union = (members: string[], more = {}) => ({
  oneOf: members.map(ref),
  discriminator: { propertyName: "shape", ...more },
});

test("a union inside a discriminated union keeps all of its members", async (t) => {
  await generateClient(
    t,
    createDocument({ "/": { get: {} } }, {
      Dot: shape("dot"),
      Square: shape("square"),
      Kite: shape("kite", "dart"),
      Arc: object({ shape: text, angle: number }),
      Bow: object({ shape: text }),
      Tagged: union(["Square", "Kite"]),
      Plain: { anyOf: [ref("Square"), { oneOf: [ref("Kite")] }] },
      Wrapped: { allOf: [object({ id: number }), ref("Tagged")] },
      Curves: union(["Arc", "Bow"]),
      Bent: { oneOf: [ref("Arc"), ref("Bow")] },
      OfTagged: union(["Dot", "Tagged"]),
      OfPlain: union(["Dot", "Plain"], { mapping: { kite: "Plain" } }),
      OfWrapped: union(["Dot", "Wrapped"]),
      OfCurves: union(["Dot", "Curves"]),
      OfBent: union(["Dot", "Bent"], { mapping: { bent: "Bent" } }),
    }),
    `
    type Four = "dot" | "square" | "kite" | "dart";
    expectTypeOf<[Schemas["OfTagged"]["shape"], Schemas["OfPlain"]["shape"], Schemas["OfWrapped"]["shape"]]>().toEqualTypeOf<[Four, Four, Four]>();
    expectTypeOf<Schemas["OfCurves"]["shape"]>().toEqualTypeOf<"dot" | "Arc" | "Bow">();
    expectTypeOf<Schemas["OfBent"]["shape"]>().toEqualTypeOf<"dot" | "bent">();`,
  );
});

test("a discriminator's tag is required only where the document requires it, and never excludes a member", async (t) => {
  await generateClient(
    t,
    createDocument({ "/": { get: {} } }, {
      Dot: shape("dot"),
      Blot: object({ size: number }),
      Arc: object({ shape: text }),
      Maybe: { ...object({ shape: text }), type: ["object", "null"] },
      Name: text,
      Untagged: union(["Dot", "Blot"]),
      Demanding: { ...union(["Dot", "Blot"]), required: ["shape"] },
      Listed: { ...shape("dot", "arc"), ...union(["Dot", "Arc"]) },
      Beside: { allOf: [shape("dot", "arc"), union(["Dot", "Arc"])] },
      Mixed: union(["Maybe", "Name"]),
      WithDefault: union(["Dot", "Arc"], { defaultMapping: "Arc" }),
    }),
    `
    export const untagged: Schemas["Untagged"][] = [{ size: 1 }, { size: 1, shape: "Blot" }];
    export const size = (each: Schemas["Untagged"]): number => each.shape === "dot" ? 0 : each.size;
    // @ts-expect-error: this union requires it
    export const demanding: Schemas["Demanding"] = { size: 1 };
    expectTypeOf<[Schemas["Listed"]["shape"], Schemas["Beside"]["shape"]]>().toEqualTypeOf<["dot" | "arc", "dot" | "arc"]>();
    export const mixed: Schemas["Mixed"][] = [null, "a", { shape: "Maybe" }];
    expectTypeOf<Schemas["WithDefault"]["shape"]>().toEqualTypeOf<string>();`,
  );
});

test("a mapping applies to aliases, subtypes and nested unions, and a schema's name is only a fallback tag", async (t) => {
  const open = (field: string) => object({ shape: text, [field]: number });
  await generateClient(
    t,
    createDocument({ "/": { get: {} } }, {
      Arc: open("angle"),
      Bow: open("span"),
      Dot: open("size"),
      Blot: object({ size: number }),
      Smear: object({ length: number }),
      Coded: object({ shape: { ...text, pattern: "^x-" } }),
      Alias: ref("Arc"),
      WideArc: { allOf: [ref("Arc")] },
      Bent: { oneOf: [ref("Arc"), ref("Bow")] },
      ToLeaves: union(["Bent", "Dot"], { mapping: { arc: "Arc", bow: "Bow", dot: "Dot" } }),
      ToSome: union(["Bent", "Dot"], { mapping: { arc: "Arc" } }),
      ToNone: union(["Bent", "Dot"]),
      ToAlias: union(["Alias", "Dot"], { mapping: { arc: "Arc" } }),
      ToSubtype: union(["Arc", "Dot"], { mapping: { arc: "Arc", wide: "WideArc" } }),
      Stale: union(["Arc", "Dot"], { mapping: { arc: "#/definitions/Arc", dot: "Dot" } }),
      Patterned: union(["Coded"]),
      Used: union(["Arc", "Blot"]),
      User: { allOf: [shape("arc", "blot"), ref("Used")] },
      InMappingAlone: union(["Blot", "Smear"], { mapping: { blot: "Blot", smear: "Smear" } }),
    }),
    `
    type Tag<Name extends keyof Schemas> = Schemas[Name]["shape" & keyof Schemas[Name]];
    expectTypeOf<Tag<"ToLeaves">>().toEqualTypeOf<"arc" | "bow" | "dot">();
    expectTypeOf<[Tag<"ToSome">, Tag<"ToNone">, Tag<"Stale">, Tag<"Patterned">]>().toEqualTypeOf<[string, string, string, string]>();
    expectTypeOf<[Tag<"ToAlias">, Tag<"ToSubtype">]>().toEqualTypeOf<["arc" | "Dot", "arc" | "wide" | "Dot"]>();
    export const users: Schemas["User"][] = [{ shape: "arc", angle: 1 }, { shape: "blot", size: 1 }];
    export const measure = (each: Schemas["InMappingAlone"]): number => each.shape === "blot" ? each.size : each.length;`,
  );
});

test("a discriminator narrows its union, and changes no other use of a schema", async (t) => {
  const discriminator = { propertyName: "kind" };
  await generateClient(
    t,
    createDocument({ "/": echoPath(ref("Pet")) }, {
      Pet: { oneOf: [ref("Dog"), ref("Cat"), ref("Fish")], discriminator },
      Base: { ...object({ kind: text }), discriminator, example: { allOf: ["a", "b"] } },
      Dog: object({ kind: { enum: ["dog"] } }),
      Cat: { allOf: [ref("Base"), object({ lives: number })] },
      Fish: object({ fins: number }),
      Owner: object({
        pet: { description: "Any", allOf: [ref("Base")] },
        other: { ...ref("Base"), nullable: true },
      }),
    }),
    `
    expectTypeOf<Schemas["Pet"]["kind"]>().toEqualTypeOf<"dog" | "Cat" | "Fish" | undefined>();
    expectTypeOf<Schemas["Owner"]>().toEqualTypeOf<{ pet: { kind: string }; other: { kind: string } | null }>();`,
  );
});
