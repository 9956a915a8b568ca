import assert from "node:assert/strict";
import { test } from "node:test";
import { messagesFor } from "#support/editor.ts";

/** Each line must get exactly that message, and no other. */
function assertMessages(expected: Record<string, string>) {
  const lines = Object.keys(expected);
  const messages = messagesFor(lines);
  assert.deepEqual(Object.fromEntries(lines.map((line, i) => [line, messages[i]])), expected);
}
const refused = (given: string, wanted: string) =>
  `Argument of type '${given}' is not assignable to parameter of type '${wanted}'.`;

const MISSING = "Expected 2 arguments, but got 1.";
const WHOLE_CALLS = ["", ".query", ".swr", ".safe"];
const MUTATIONS = [".mutation", ".swrMutation"];
const FILTERS = [".queryKey", ".keyFilter"];
const ROUTERS = [
  {
    router: "orders",
    method: "get",
    name: '"byId"',
    names: '"byId" | "list"',
    wrong: '"1"',
    message: refused("string", "number"),
  },
  {
    router: "words",
    method: "call",
    name: '"length"',
    names: '"length" | "all"',
    wrong: "1",
    message: refused("number", "string"),
  },
  {
    router: "todos",
    method: "get",
    name: '"/todos/{id}"',
    names: '"/todos/{id}"',
    wrong: '{ path: { id: "1" } }',
    message: "Type 'string' is not assignable to type 'number'.",
  },
];

for (const { router, method, name, names, wrong, message } of ROUTERS) {
  const through = (adapters: string[], args: string, expected: string) =>
    Object.fromEntries(
      adapters.map((adapter) => [`${router}${adapter}.${method}(${args})`, expected]),
    );

  test(`${router}: a misspelt route is one line, through any adapter and inside any hook`, () => {
    const expected = refused('"typo"', names);
    const call = (adapter: string, more = "1") => `${router}.${adapter}.${method}("typo", ${more})`;
    assertMessages({
      ...through([...WHOLE_CALLS, ...MUTATIONS, ...FILTERS], '"typo", 1', expected),
      [`useQuery(${call("query")})`]: expected,
      [`useQuery(${call("query", "skipToken")})`]: expected,
      [`useMutation(${call("mutation")})`]: expected,
      [
        `useInfiniteQuery({ ...${
          call("infiniteQuery", "(n) => [n], 1")
        }, getNextPageParam: () => 2 })`
      ]: expected,
      [`useSWR(...${call("swr")})`]: expected,
      [`useSWR(...${call("swr", "skip")})`]: expected,
      [call("swrInfinite", "(n) => [n]")]: expected,
    });
  });

  test(`${router}: a wrong argument, and a missing one`, () => {
    assertMessages({
      ...through([...WHOLE_CALLS, ...MUTATIONS], `${name}, ${wrong}`, message),
      ...through(WHOLE_CALLS, name, MISSING),
      [`useQuery(${router}.query.${method}(${name}))`]: MISSING,
    });
    const others = [
      ...Object.keys(through(FILTERS, `${name}, ${wrong}`, "")),
      ...Object.keys(through([".infiniteQuery"], `${name}, () => [${wrong}], 1`, "")),
      ...Object.keys(through([".swrInfinite"], `${name}, () => [${wrong}]`, "")),
    ];
    for (const text of messagesFor(others)) {
      assert.match(text, /Type '(string|number)' is not assignable to type '(string|number)'\.$/);
      assert.ok(text.split("\n").length <= 7, text);
    }
  });
}

test("a mutation with two arguments left, or with too many", () => {
  for (const adapter of MUTATIONS) {
    assertMessages({
      [`orders${adapter}.patch("rename")`]: refused(
        '"rename"',
        '"Only one argument may be left for the mutation to carry: pass the others here"',
      ),
      [`orders${adapter}.get("byId", 1, 2)`]: refused(
        '"byId"',
        '"This route takes fewer arguments"',
      ),
    });
  }
});

test("a mistake in an operation's input, or in its status", () => {
  assertMessages({
    'todos.post("/todos", { body: {} })':
      "Property 'title' is missing in type '{}' but required in type '{ title: string; }'.",
    'todos.get("/todos/{id}", { path: { idd: 1 } })':
      "Object literal may only specify known properties, and 'idd' does not exist in type '{ id: number; }'.",
    'todos.failed.post("/todos", null, 422)': refused("422", "409"),
  });
});

test("a mistake in a route, a router or a context", () => {
  const mistakes = {
    'a.request.put("m", { url: "/", method: "POST" })':
      /Type '"POST"' is not assignable to type '"put" \| "PUT" \| undefined'\.$/,
    'a.request.get("x", { url: "/", body: "b" })': /A GET or HEAD request cannot have a body/,
    'rq({ url: "/:id", params: { id: 1, idd: 1 } })': /Not named in the url/,
    'a.router({ name: "r", routes, adapters: { it: () => 1 } })': /would be computed once/,
    "a.endpoint.use(() => new Response())": /To refuse a call, return fail\(status, message\)/,
    'words.query.stream("each")': /use streamedQuery or liveQuery/,
    'words.swr.stream("each")': /use subscription/,
    'api({ context: { route: "/" } })': /This name is set by the router/,
  };
  const messages = messagesFor(Object.keys(mistakes));
  for (const [i, expected] of Object.values(mistakes).entries()) {
    assert.match(messages[i]!, expected);
    assert.ok(messages[i]!.split("\n").length <= 5, messages[i]);
  }
});

test("a wrong result, a missing context key and a wrap on the wrong input end in their point", () => {
  const users = "backEnd.endpoint.output(User)";
  const serving = (more: string) => `serve({ prefix: "", routers: [people], ${more} })`;
  const noDb = /Property 'db' is missing in type '{ user: null; }'/;
  const wrongInput = /"A wrap needs the first argument to be": { orgId: string; }/;
  const mistakes: [line: string, lastLine: RegExp, lines: number][] = [
    [`${users}("x", [], () => ({ name: 1 }))`, /'number' is not assignable to type 'string'/, 1],
    [
      `${users}.get("x", User, async () => ({ name: 1 }))`,
      /'number' is not assignable to type 'string'/,
      6,
    ],
    [
      `${users}("x", User, async (user) => user.name ? user : undefined)`,
      /Type 'undefined' is not/,
      4,
    ],
    [
      `${users}.stream("x", [], async function* () { yield 1; })`,
      /'number' is not assignable to type '{ name/,
      9,
    ],
    [serving(""), /Property 'context' is missing/, 2],
    [serving("context: () => ({ user: null })"), noDb, 4],
    [serving("context: async () => ({ user: null })"), noDb, 6],
    ["people.with({ user: null })", noDb, 2],
    ['people.call("me")', /Call \.with\(context\) first/, 2],
    ['people.query.call("me")', /Call \.with\(context\) first/, 1],
    ['member("x", User, () => {})', wrongInput, 1],
    ['member.output(User).get("x", [], () => ({ name: "" }))', wrongInput, 1],
    [
      "backEnd.endpoint.wrap(async (_, next) => { await next(); })",
      /A wrap must return the result of next/,
      4,
    ],
  ];
  const messages = messagesFor(mistakes.map(([line]) => line));
  for (const [i, [, lastLine, lines]] of mistakes.entries()) {
    assert.match(messages[i]!.split("\n").at(-1)!, lastLine);
    assert.ok(messages[i]!.split("\n").length <= lines, messages[i]);
    assert.doesNotMatch(messages[i]!, /No overload/);
  }
});
