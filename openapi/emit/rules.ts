// Writes the `rules` that @hulla/api-request/openapi reads. request/openapi/rules.ts has their format.
import type { FullRule, Reading, Style } from "../model/rules.ts";

/** What most of a document does. */
interface Defaults {
  query: Style;
  form: Style;
  body: string;
  accept: string;
  read: Reading;
}

const STANDARD: Defaults = {
  query: {},
  form: {},
  body: "application/json",
  accept: "",
  read: "json",
};

/** The rules as code: the majority's once, and then only what differs from that. */
export function rulesCode(rules: Map<string, FullRule>): string {
  const defaults = defaultsOf([...rules.values()]);
  const stated = Object.entries(defaults).filter(([key, value]) =>
    !isSame(value, STANDARD[key as keyof Defaults])
  );
  const operations = [...rules]
    .map(([name, rule]) => [name, differencesOf(rule, defaults)] as const)
    .filter(([, differences]) => Object.keys(differences).length > 0)
    .map(([name, differences]) => `    ${JSON.stringify(name)}: ${literal(differences)},\n`);
  return [
    "export const rules = {\n",
    stated.length > 0 ? `  defaults: ${literal(Object.fromEntries(stated))},\n` : "",
    operations.length > 0 ? `  operations: {\n${operations.join("")}  },\n` : "",
    "} as const;\n",
  ].join("");
}

function defaultsOf(rules: FullRule[]): Defaults {
  // A default also applies to lone values, so it may say only how lists and objects are laid out.
  const stylesIn = (where: string): Style[] =>
    rules.flatMap(({ fields }) => fields)
      .filter(({ location, isNested, style }) =>
        location === where && isNested && !style.allowReserved && !style.contentType
      )
      .map(({ style }) => style);
  return {
    query: commonest(stylesIn("query"), STANDARD.query),
    form: rules.some(({ hasOpenForm }) => hasOpenForm)
      ? STANDARD.form
      : commonest(stylesIn("form"), STANDARD.form),
    body: commonest(rules.flatMap(({ body }) => body ?? []), STANDARD.body),
    accept: commonest(rules.filter(readsABody).map(({ accept }) => accept), STANDARD.accept),
    read: commonest(rules.flatMap(({ read }) => Object.values(read)), STANDARD.read),
  };
}

function readsABody({ read }: FullRule): boolean {
  return Object.values(read).some((reading) => reading !== "none");
}

/** The value that comes most often. In a tie, `standard` wins. */
function commonest<T>(values: T[], standard: T): T {
  const counts = new Map([[JSON.stringify(standard), 0]]);
  for (const value of values.map((each) => JSON.stringify(each))) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  const [winner] = [...counts].reduce((best, entry) => entry[1] > best[1] ? entry : best);
  return JSON.parse(winner);
}

function differencesOf(rule: FullRule, defaults: Defaults): object {
  const differences: Record<string, unknown> = {};
  for (const { location, name, style, isNested } of rule.fields) {
    const usual = isNested && (location === "query" || location === "form")
      ? defaults[location]
      : {};
    if (!isSame(style, usual)) {
      differences[location] = { ...differences[location] as object, [name]: style };
    }
  }
  if (rule.body !== undefined && rule.body !== defaults.body) differences.body = rule.body;
  if (readsABody(rule) && rule.accept !== defaults.accept) differences.accept = rule.accept;
  const readings = [...new Set(Object.values(rule.read))];
  if (readings.some((reading) => reading !== defaults.read)) {
    differences.read = readings.length === 1 ? readings[0] : rule.read;
  }
  if (rule.failures.length > 0) differences.failures = rule.failures;
  return differences;
}

function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

/** A value as code, on one line. */
function literal(value: unknown): string {
  if (typeof value !== "object" || Array.isArray(value)) return JSON.stringify(value);
  const members = Object.entries(value!).map(([key, member]) =>
    `${keyLiteral(key)}: ${literal(member)}`
  );
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

function keyLiteral(key: string): string {
  // Written plainly, this one would set the prototype.
  if (key === "__proto__") return '["__proto__"]';
  return /^[a-z_]\w*$/i.test(key) ? key : JSON.stringify(key);
}
