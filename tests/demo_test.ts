import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "../scripts/shell.ts";

test("the demo prints each call and its result, and exits", () => {
  const printed = run([Deno.execPath(), "task", "demo"]);
  const outcomes = [...printed.matchAll(/^\w+\..*\n {2}(.*)/gm)].map(([, outcome]) => outcome!);
  assert.deepEqual(outcomes.map((outcome) => outcome.replace(/:\d+\//, ":PORT/")), [
    'gives {"title":"Buy tea","id":1,"done":false}',
    'gives {"title":"Water the fern","id":2,"done":false}',
    'gives {"items":[{"id":2,"title":"Water the fern","done":false},{"id":1,"title":"Buy tea","done":false}],"next":null}',
    'gives {"id":1,"title":"Buy tea","done":false}',
    "fails with ValidationError: Cannot accept the input: title: Give it a title",
    'fails with HTTPError: Cannot GET http://127.0.0.1:PORT/api/todos/99 (route "byId"): status 404',
    'gives {"ok":false,"tag":"error","error":"HTTPError"}',
    "gives 2",
    'gives {"id":3,"title":"Read","done":false}',
    'gives {"id":3,"title":"Read","done":false}',
    'gives "That is already on the list"',
    'gives {"ok":true,"tag":"ok","value":1}',
    'gives {"ok":false,"tag":"taken","error":{"title":"Garden"}}',
    "fails with ValidationError: Cannot accept the input: Give it a title",
    "fails with CallError: Only an owner may do that",
  ]);
  assert.deepEqual(
    printed.match(/yields .*/g),
    ["Plan", "Weed", "Water"].map((verb) => `yields "${verb} the garden"`),
  );
});
