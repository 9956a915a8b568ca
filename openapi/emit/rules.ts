// Emits the `rules` that @hulla/api-request/openapi reads. request/openapi/rules.ts defines them.
import type { FullRule, ReadMode, Style } from "../model/rules.ts";

/** The settings that most of a document's operations share. */
interface Defaults {
  query: Style;
  form: Style;
  body: string;
  accept: string;
  read: ReadMode;
}

const BUILT_IN_DEFAULTS: Defaults = {
  query: {},
  form: {},
  body: "application/json",
  accept: "",
  read: "json",
};

/**
 * Returns the `rules` declaration: the most common settings once, then each operation's
 * differences.
 */
export function emitRules(rules: Map<string, FullRule>): string {
  const defaults = computeDefaults([...rules.values()]);
  const changedDefaults = Object.entries(defaults).filter(([key, value]) =>
    !isSame(value, BUILT_IN_DEFAULTS[key as keyof Defaults])
  );
  const operations = [...rules]
    .map(([name, rule]) => [name, omitDefaults(rule, defaults)] as const)
    .filter(([, differences]) => Object.keys(differences).length > 0)
    .map(([name, differences]) => `    ${JSON.stringify(name)}: ${toLiteral(differences)},\n`);
  return [
    "export const rules = {\n",
    changedDefaults.length > 0
      ? `  defaults: ${toLiteral(Object.fromEntries(changedDefaults))},\n`
      : "",
    operations.length > 0 ? `  operations: {\n${operations.join("")}  },\n` : "",
    "} as const;\n",
  ].join("");
}

function computeDefaults(rules: FullRule[]): Defaults {
  // A default also applies to scalars, so it may only have settings that affect arrays and objects.
  const getStyles = (where: string): Style[] =>
    rules.flatMap(({ fields }) => fields)
      .filter(({ location, isNested, style }) =>
        location === where && isNested && !style.allowReserved && !style.contentType
      )
      .map(({ style }) => style);
  return {
    query: getMostCommon(getStyles("query"), BUILT_IN_DEFAULTS.query),
    form: rules.some(({ hasOpenForm }) => hasOpenForm)
      ? BUILT_IN_DEFAULTS.form
      : getMostCommon(getStyles("form"), BUILT_IN_DEFAULTS.form),
    body: getMostCommon(rules.flatMap(({ body }) => body ?? []), BUILT_IN_DEFAULTS.body),
    accept: getMostCommon(
      rules.filter(hasResponseBody).map(({ accept }) => accept),
      BUILT_IN_DEFAULTS.accept,
    ),
    read: getMostCommon(rules.flatMap(({ read }) => Object.values(read)), BUILT_IN_DEFAULTS.read),
  };
}

function hasResponseBody({ read }: FullRule): boolean {
  return Object.values(read).some((readMode) => readMode !== "none");
}

/** Returns the most frequent value. In a tie, `builtIn` wins. */
function getMostCommon<T>(values: T[], builtIn: T): T {
  const counts = new Map([[JSON.stringify(builtIn), 0]]);
  for (const value of values.map((each) => JSON.stringify(each))) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  const [winner] = [...counts].reduce((best, entry) => entry[1] > best[1] ? entry : best);
  return JSON.parse(winner);
}

function omitDefaults(rule: FullRule, defaults: Defaults): object {
  const differences: Record<string, unknown> = {};
  for (const { location, name, style, isNested } of rule.fields) {
    const defaultStyle = isNested && (location === "query" || location === "form")
      ? defaults[location]
      : {};
    if (!isSame(style, defaultStyle)) {
      differences[location] = { ...differences[location] as object, [name]: style };
    }
  }
  if (rule.body !== undefined && rule.body !== defaults.body) differences.body = rule.body;
  if (hasResponseBody(rule) && rule.accept !== defaults.accept) differences.accept = rule.accept;
  const readModes = [...new Set(Object.values(rule.read))];
  if (readModes.some((readMode) => readMode !== defaults.read)) {
    differences.read = readModes.length === 1 ? readModes[0] : rule.read;
  }
  if (rule.failures.length > 0) differences.failures = rule.failures;
  return differences;
}

function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

/** Returns a value as one line of TypeScript. */
function toLiteral(value: unknown): string {
  if (typeof value !== "object" || Array.isArray(value)) return JSON.stringify(value);
  const members = Object.entries(value!).map(([key, member]) =>
    `${toKeyLiteral(key)}: ${toLiteral(member)}`
  );
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

function toKeyLiteral(key: string): string {
  // Unless it is a computed key, `__proto__` sets the object's prototype.
  if (key === "__proto__") return '["__proto__"]';
  return /^[a-z_]\w*$/i.test(key) ? key : JSON.stringify(key);
}
