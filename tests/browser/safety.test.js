import assert from "node:assert/strict";
import { request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { test } from "node:test";
import { open, serve } from "./bench.js";

const GRAMMAR = { "g.cfg": "S -> 'a'\n" };

/** Unlike `fetch`, this can send any header. The connection is always to the test's own server. */
function post(url, route, body, headers = {}) {
  return new Promise((resolve, reject) => {
    const options = { method: "POST", agent: false, headers: { "Content-Type": "application/json", ...headers } };
    const sent = request(`${url}api/${route}`, options, (response) =>
      json(response).then((answer) => resolve({ status: response.statusCode, answer }), reject),
    );
    sent.on("error", reject).end(JSON.stringify(body));
  });
}

test("hostile words stay text in every view and every export", async (t) => {
  const words = ["<script>", '"', "\\input", "<img/src=x>", "&amp;"];
  const text = `S -> A | B\nA -> W\nB -> W\nW[F='<script>'] -> ${words.map((word) => `'${word}'`).join(" ")}\n# </textarea><img>\n`;
  const { page, say, sees, texts, click, replace, downloaded } = await open(t, { "<img>.fcfg": text });
  const isInert = async () => assert.equal(await page.locator("body script, main img, #health img").count(), 0);
  await sees("#health", "<img>.fcfg");
  await sees("#paint .comment", "</textarea><img>");
  await say(words.join(" "));
  assert.deepEqual(await texts("#tree .word"), words);
  await sees("#questions", "<script>");
  await isInert();
  assert.doesNotMatch(await downloaded("Save SVG"), /<script|<img/);
  await click("Copy LaTeX");
  await sees("#toast", "LaTeX");
  assert.doesNotMatch(await page.evaluate(() => navigator.clipboard.readText()), /\\input/);
  for (const [tab, selector] of [
    ["Forest", "#forest .word"],
    ["Stack", "#graph .word"],
  ]) {
    await click(tab, "tab");
    assert.deepEqual(await texts(selector), words);
    await isInert();
  }
  await click("Reading", "tab");
  await say("<script>alert(1)</script>");
  await sees("#failure", "<script>alert(1)</script>");
  await replace("# ", "%<img> ");
  await page.locator("#problems li").first().waitFor();
  await isInert();
});

test("the server listens on loopback, and forbids foreign content in its page", async (t) => {
  const { url } = await serve(t, GRAMMAR);
  assert.equal(new URL(url).hostname, "127.0.0.1");
  assert.match((await fetch(url)).headers.get("Content-Security-Policy"), /default-src 'self'/);
});

test("a foreign Host or Origin is refused, and saves nothing", async (t) => {
  const { url, read } = await serve(t, GRAMMAR);
  const save = (headers) => post(url, "save", { file: 0, text: "S -> 'b'\n" }, headers);
  for (const headers of [{ Host: "elsewhere.invalid" }, { Origin: "http://elsewhere.invalid" }, { Origin: "null" }]) {
    const { status, answer } = await save(headers);
    assert.equal(status, 403);
    assert.match(answer.error, new RegExp(Object.keys(headers)[0]));
  }
  assert.equal(read("g.cfg"), GRAMMAR["g.cfg"]);
  assert.equal((await save({ Origin: new URL(url).origin })).status, 200);
  assert.equal(read("g.cfg"), "S -> 'b'\n");
});

test("a save from a page that has missed another page's save is refused", async (t) => {
  const { url, read } = await serve(t, GRAMMAR);
  const [{ version }] = (await (await fetch(`${url}api/grammar`)).json()).files;
  const first = await post(url, "save", { file: 0, text: "S -> 'b'\n", version });
  assert.equal((await post(url, "save", { file: 0, text: "S -> 'c'\n", version })).status, 409);
  assert.equal(read("g.cfg"), "S -> 'b'\n");
  assert.equal((await post(url, "save", { file: 0, text: "S -> 'd'\n", version: first.answer.version })).status, 200);
});

test("an oversized request is refused, and the server goes on", async (t) => {
  const { url } = await serve(t, GRAMMAR);
  assert.equal((await post(url, "parse", { sentence: "a ".repeat(5000) })).status, 413);
  assert.equal((await post(url, "parse", { sentence: "a" })).answer.count, "1");
});

test("a file number out of range is refused", async (t) => {
  const { url } = await serve(t, GRAMMAR);
  for (const route of ["edit", "save", "revert"]) {
    assert.equal((await post(url, route, { file: 1, text: "" })).status, 404, route);
    assert.equal((await post(url, route, { file: -1, text: "" })).status, 422, route);
  }
});

test("grammar text cannot include another file", async (t) => {
  const rules = "RULES\nS --> N.\nLEXICON\nkim N * .\n";
  const { url, folder } = await serve(t, { "g.lfg": rules, "other.lfg": "LEXICON\nhidden N * .\n" });
  for (const name of ["other.lfg", "./other.lfg", join(folder, "other.lfg")]) {
    const { answer } = await post(url, "edit", { file: 0, text: `CONFIG\nFILES ${name}.\n${rules}` });
    assert.equal(answer.loaded, false, name);
    assert.match(JSON.stringify(answer), /not among the grammar's readable files/);
    assert.equal((await post(url, "parse", { sentence: "hidden" })).answer.count, "0");
  }
});
