// `deno task test:chat`. Drives examples/chat in Chromium.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { openPage } from "#support/chromium.ts";
import { folderWith } from "#support/generated.ts";
import { until } from "#support/server.ts";
import { APP, installApp, startApp } from "../scripts/chat_example.ts";
import { run } from "../scripts/shell.ts";

installApp();

const sourcesIn = (...patterns: string[]) =>
  run(["git", "ls-files", "--cached", "--others", "--exclude-standard", ...patterns], APP).trim()
    .split("\n")
    .map((path) => ({ path, text: readFileSync(join(APP, path), "utf8") }));

test("the app has no cast, and the size of data layer that its page states", () => {
  for (const { path, text } of sourcesIn("*.ts", "*.tsx", ":!model/generated.ts")) {
    const visit = (node: ts.Node): void => {
      const isCast = ts.isAsExpression(node) || ts.isNonNullExpression(node) ||
        node.kind === ts.SyntaxKind.AnyKeyword;
      assert.ok(!isCast && !text.includes("@ts-"), `${path}: ${node.getText()}`);
      node.forEachChild(visit);
    };
    visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
  }
  const linesIn = (...folders: string[]) =>
    sourcesIn(...folders).flatMap(({ text }) => text.split("\n")).filter((line) =>
      !/^\s*($|\/\/|\/?\*)/.test(line)
    );
  const uses = linesIn("page").filter((line) =>
    /\b(chats|account|cache)\.\w+[.(]|useQuery\(/.test(line)
  );
  const stated = readFileSync(join(APP, "../../docs/chat.md"), "utf8").match(/\d+(?=\s+lines)/g);
  assert.deepEqual(stated, [`${linesIn("server", "client").length}`, `${uses.length}`]);
});

test("a person signs in, pages, renames, attaches, and reads a reply or stops it", {
  timeout: 180_000,
}, async (t) => {
  const server = startApp("pipe", { DATABASE: join(folderWith(t), "chat.sqlite") });
  t.after(() => server.kill("SIGKILL"));
  let log = "";
  server.stdout!.on("data", (chunk) => log += chunk);
  const logged = (pattern: RegExp) => log.match(new RegExp(pattern, "g"))?.length ?? 0;
  const page = await openPage(t);
  await until(() => log.includes("Open "), 60_000);
  const origin = /http:\/\/127[\d.:]+/.exec(log)![0];

  const [requests, crashes]: [URL[], Error[]] = [[], []];
  page.on(
    "request",
    (request) => request.url().includes("/rpc/") && requests.push(new URL(request.url())),
  );
  page.on("pageerror", (error) => crashes.push(error));
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const shows = (text: string | RegExp) => page.getByText(text).first().waitFor();
  const rows = page.getByRole("navigation").getByRole("listitem");
  const heading = (name: string) => page.getByRole("heading", { name }).waitFor();
  const reply = page.locator(".reply").last();
  const signIn = async (name: string, password: string) => {
    await page.getByLabel("Name").fill(name);
    await page.getByLabel("Password").fill(password);
    await button("Sign in").click();
  };

  await t.test("a page of twelve rows takes one batch, from another origin", async () => {
    await page.goto(origin);
    await signIn("reader", "long enough");
    await shows("Brewing green tea");
    assert.deepEqual(requests.map(({ pathname }) => pathname.replace("/rpc/", "")), [
      "account/me",
      "account/signIn",
      "account/me",
      "chats/page",
      "$batch",
    ]);
    assert.notEqual(requests[0]!.origin, origin);
    await until(() => logged(/call chats\/summary ok \d+ ms/) === 12);
    assert.equal(await rows.count(), 12);
    await button("Show older").click();
    await shows("Tea for a long train ride");
    assert.deepEqual([await rows.count(), await button("Show older").count()], [15, 0]);
    await button("Brewing green tea").click();
    await button("How do I brew green tea?").waitFor();
  });

  await t.test("a public read comes from the browser's cache", async () => {
    await page.reload();
    await button("Brewing green tea").click();
    await button("How do I brew green tea?").waitFor();
    assert.equal(logged(/get chats\/ideas/), 1);
  });

  await t.test("a rename shows at once, and rolls back with its field's error", async () => {
    const rename = async (title: string) => {
      await button("Rename").click();
      await page.getByLabel("Title").fill(title);
      await button("Save").click();
    };
    let release: (() => void) | undefined;
    await page.route("**/chats/rename", (route) => release = () => route.continue(), { times: 1 });
    await rename("Scones for eight");
    await heading("Scones for eight");
    await until(() => release);
    const fetched = logged(/summary/);
    release!();
    await shows("That title is already in use");
    await until(() => logged(/call chats\/rename failed/) === 1);
    await heading("Brewing green tea");
    assert.equal(logged(/summary/), fetched, "by a rollback, and not by a refetch");
    await rename("Green <b>tea</b>");
    await until(() => logged(/summary/) > fetched);
    await button("Green <b>tea</b>").waitFor();
    await rename("Brewing green tea");
  });

  await t.test("an attachment has a progress bar, and the reply comes word by word", async () => {
    const network = await page.context().newCDPSession(page);
    const throttle = (uploadThroughput: number) =>
      network.send("Network.emulateNetworkConditions", {
        offline: false,
        latency: 0,
        downloadThroughput: -1,
        uploadThroughput,
      });
    await throttle(1_000_000);
    const buffer = Buffer.alloc(2_000_000, "leaf");
    await page.getByLabel("Attachment").setInputFiles({
      name: "sencha.jpg",
      mimeType: "image/jpeg",
      buffer,
    });
    await button("How do I brew green tea?").click();
    await button("Send").click();
    await page.waitForFunction(
      '(({ value } = {}) => value > 0 && value < 1)(document.querySelector("progress") ?? undefined)',
    );
    await shows("Green tea likes");
    assert.doesNotMatch(await reply.innerText(), /infusions/);
    await shows(/three infusions\.$/);
    await throttle(-1);

    const download = page.waitForEvent("download");
    await page.getByRole("list", { name: "Messages" }).getByRole("button", { name: "sencha.jpg" })
      .click();
    assert.ok(readFileSync(await (await download).path()).equals(buffer));
  });

  await t.test("Stop ends the reply as far as the model, and keeps what had come", async () => {
    await page.getByLabel("Message", { exact: true }).fill("How should I store it?");
    await button("Send").click();
    await shows("Keep tea in a closed tin, away from light");
    const screenshot = Deno.env.get("SCREENSHOT");
    if (screenshot) await page.screenshot({ path: screenshot });
    await button("Stop").click();
    await until(() => log.includes("model: stopped"));
    await button("Send").waitFor();
    const kept = await reply.innerText();
    assert.match(kept, /^Keep tea in a closed tin(?!.*open the tin)/);
    assert.equal(await page.getByRole("alert").count(), 0);
    await page.reload();
    await page.getByRole("button", { name: "Brewing green tea" }).click();
    await shows(kept);
    assert.equal(logged(/stream chats\/reply/), 2);
    await button("Try again").click();
    await shows(/open the tin\.$/);
    await button("Send").waitFor();
    assert.equal(await button("Try again").count(), 0);
  });

  await t.test("a file that is too large is refused in words, and a narrow window has room for it all", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    const buffer = Buffer.alloc(10_000_001);
    await page.getByLabel("Attachment").setInputFiles({
      name: "a-very-long-name-for-a-photo.jpg",
      mimeType: "image/jpeg",
      buffer,
    });
    await shows("That file is larger than 10 MB");
    const { x, width } = (await button("Send").boundingBox())!;
    assert.ok(x + width <= 360);
    await button("Remove the attachment").click();
    assert.equal(await page.getByRole("alert").count(), 0);
    await page.setViewportSize({ width: 1000, height: 760 });
  });

  await t.test("the guard keeps a stranger out, and one user from another's chats", async () => {
    const statusOf = async (route: string, id: number) =>
      (await page.request.post(`${requests[0]!.origin}/rpc/chats/${route}`, { data: { 0: id } }))
        .status();
    assert.deepEqual([await statusOf("summary", 15), await statusOf("file", 1)], [200, 200]);
    await button("Sign out").click();
    await signIn("reader", "not the one");
    await shows("That is not the password");
    assert.equal(await statusOf("summary", 15), 401);
    await signIn("another", "long enough");
    await shows("Pick a chat");
    await button("Brewing green tea").waitFor();
    await button("New chat").click();
    await heading("Chat 31");
    assert.deepEqual([await statusOf("summary", 15), await statusOf("file", 1), crashes], [
      404,
      404,
      [],
    ]);
    server.kill("SIGKILL");
    await button("Sign out").click();
    await shows("The server cannot be reached");
  });
});
