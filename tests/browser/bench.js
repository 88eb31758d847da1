// Starts a server on a grammar in a temporary folder, and opens its page.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { chromium } from "playwright-core";

const BINARY = process.env.BOSCAGE;
assert.ok(BINARY, "BOSCAGE must name the binary to test");

/** Its readings are counted by the Catalan numbers. */
export const ATTACHMENT = {
  "attachment.cfg": `S -> NP VP
VP -> V NP | VP PP
NP -> 'Kim' | 'goats' | 'hills' | NP PP
PP -> 'on' NP
V -> 'sees'
`,
};

let launched;
after(async () => (await launched)?.close());

function browser() {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  assert.ok(executablePath, "chromium must be on PATH");
  return (launched ??= chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] }));
}

/** Serves the starter grammar, a built-in one by its name, or texts by their file names with the main one first. */
export async function serve(t, grammar) {
  const folder = mkdtempSync(join(tmpdir(), "boscage-"));
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const write = (name, text) => writeFileSync(join(folder, name), text);
  if (grammar === undefined) execFileSync(BINARY, ["new", folder], { stdio: "ignore" });
  if (typeof grammar === "object") Object.entries(grammar).forEach(([name, text]) => write(name, text));
  const main = typeof grammar === "object" ? Object.keys(grammar)[0] : (grammar ?? "grammar.lfg");
  const server = spawn(BINARY, ["serve", main, "--port", "0"], { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  const exited = new Promise((resolve) => server.once("close", resolve));
  const stop = () => (server.kill(), exited);
  t.after(() => stop().then(() => rmSync(folder, { recursive: true })));
  for await (const line of createInterface(server.stdout))
    return { url: line.match(/http:\S+/)[0], folder, read, write, stop };
  assert.fail("the server did not start");
}

/** Opens the page. The test fails if a script throws, the content policy is broken, or another site is asked for. */
export async function open(t, grammar, options = {}) {
  const server = await serve(t, grammar);
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await (await browser()).newPage({ viewport: { width: 1280, height: 800 }, permissions, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().includes(server.url) || faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });

  const editor = page.getByRole("textbox", { name: /^Text of/ });
  const settled = () => page.locator('#results[aria-busy="false"]').waitFor();
  await page.goto(server.url);
  await editor.waitFor();
  await settled();
  return {
    ...server,
    page,
    editor,
    settled,
    /** Waits until an element has some text. */
    sees: (selector, hasText) => page.locator(selector, { hasText }).first().waitFor(),
    texts: (selector) => page.locator(selector).allTextContents(),
    focused: () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent),
    say: (sentence) => page.fill("#sentence", sentence).then(settled),
    click: (name, role = "button") => page.getByRole(role, { name, exact: true }).click().then(settled),
    replace: async (old, text) => editor.fill((await editor.inputValue()).replace(old, text)),
    caretLine: () => editor.evaluate((area) => area.value.slice(0, area.selectionStart).split("\n").length),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key).then(settled);
    },
    async downloaded(name) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
      return readFileSync(await download.path(), "utf8");
    },
  };
}

/** Holds back the requests to a route until they are released. */
export async function hold(page, route) {
  const bodies = [];
  let [release, arrive] = [];
  const [released, arrived] = [new Promise((own) => (release = own)), new Promise((own) => (arrive = own))];
  await page.route(`**/api/${route}`, async (held) => {
    bodies.push(held.request().postDataJSON());
    arrive();
    await released;
    await held.continue();
  });
  return { bodies, arrived, release };
}
