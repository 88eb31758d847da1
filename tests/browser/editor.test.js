import assert from "node:assert/strict";
import { test } from "node:test";
import { hold, open } from "./bench.js";

test("each file has its colours, its line numbers and its own edits", async (t) => {
  const { page, editor, texts, sees, replace } = await open(t);
  assert.deepEqual(await texts("#files option"), ["grammar.lfg", "lexicon.tsv"]);
  assert.deepEqual((await texts("#gutter div")).slice(0, 3), ["1", "2", "3"]);
  assert.ok((await texts("#paint .keyword")).includes("RULES"));
  await replace("ROOTCAT S.", 'ROOTCAT S. "two\nRULES" ');
  assert.ok((await texts("#paint .comment")).includes('RULES"'));
  await page.selectOption("#files", { label: "lexicon.tsv" });
  await sees("#paint .head", "goose");
  await page.selectOption("#files", { label: "grammar.lfg •" });
  assert.match(await editor.inputValue(), /"two/);
});

for (const [name, text, comment, head] of [
  ["g.fcfg", "S[N=?n] -> 'a#'\n# note\n", "# note", "S"],
  ["g.gra", "(<s> <==> (a)) ; note\n", "; note", "<s>"],
]) {
  test(`${name} is coloured in its own notation`, async (t) => {
    const { texts } = await open(t, { [name]: text });
    assert.deepEqual([await texts("#paint .comment"), await texts("#paint .head")], [[comment], [head]]);
  });
}

test("an edit is parsed with at once, and is not saved", async (t) => {
  const { say, sees, replace, read } = await open(t);
  await say("goats sleep");
  await sees("#verdict", "No reading");
  await replace("{ D N |", "{ (D) N |");
  await sees("#verdict", "1 reading");
  await sees("#file-state", "Unsaved");
  assert.doesNotMatch(read("grammar.lfg"), /\(D\)/);
});

test("an error is marked in place, and the last good grammar runs", async (t) => {
  const { page, say, sees, texts, replace, press, caretLine } = await open(t);
  await replace("(^ SUBJ)=!;", "(^ SUBJ=!;");
  await sees("#health", "The last good grammar is still running");
  assert.deepEqual(await texts("#paint .error mark"), [";"]);
  await sees("#paint .error .message", "expected");
  await say("Kim sleeps");
  await sees("#verdict", "1 reading");
  await press("F8");
  assert.deepEqual([String(await caretLine())], await texts("#gutter .error"));
  await replace("(^ SUBJ=!;", "(^ SUBJ)=!;");
  await sees("#health", "grammar.lfg is running");
  assert.equal(await page.locator("#problems li, #paint mark").count(), 0);
});

test("a grammar that starts broken can be mended, and its warnings are marked", async (t) => {
  const { editor, say, sees, texts } = await open(t, { "g.cfg": "S -> 'a\n" });
  await sees("#health", "Nothing can be parsed yet");
  await say("a");
  await sees("#blank", "no version of it has loaded");
  await editor.fill("S -> 'a' | '𠮷' Missing\n");
  await sees("#verdict", "1 reading");
  await sees("#problems .warning", "Missing");
  assert.deepEqual(await texts("#paint .warning mark"), ["Missing"]);
});

test("edits wait for the one on its way, and only the last is sent", async (t) => {
  const { page, editor, say, sees } = await open(t, { "g.cfg": "S -> 'a'" });
  await say("d");
  const { bodies, arrived, release } = await hold(page, "edit");
  await editor.fill("S -> 'b'");
  await arrived;
  await editor.fill("S -> 'c'");
  await editor.fill("S -> 'd'");
  release();
  await sees("#verdict", "1 reading");
  assert.deepEqual(
    bodies.map((body) => body.text),
    ["S -> 'b'", "S -> 'd'"],
  );
});

test("a long file is drawn only where it is in view", async (t) => {
  const text = Array.from({ length: 3000 }, (_, at) => `S -> 'w${at + 1}'\n`).join("");
  const { page, say, sees } = await open(t, { "g.cfg": text });
  await say("w2500");
  await page.getByRole("treeitem").first().click();
  await sees("#paint .lit", "'w2500'");
  assert.ok((await page.locator("#paint > div").count()) < 60);
});
