import assert from "node:assert/strict";
import { test } from "node:test";
import { ATTACHMENT, open } from "./bench.js";

test("the keys lead from the sentence through the tree and the f-structure to a rule", async (t) => {
  const { page, press, settled, sees, texts, focused } = await open(t);
  await page.keyboard.type("Kim sees the goat").then(settled);
  for (const [key, expected] of [
    ["Enter", "S: Kim sees the goat"],
    ["ArrowDown", "NP: Kim"],
    ["ArrowRight", "VP: sees the goat"],
    ["ArrowLeft", "NP: Kim"],
    ["ArrowUp", "S: Kim sees the goat"],
    ["End", "N: goat"],
    ["Tab", "the whole: ‘see⟨SUBJ,OBJ⟩’"],
    ["ArrowDown", "SUBJ: ‘Kim’"],
  ]) {
    await press(key);
    assert.equal(await focused(), expected, key);
  }
  assert.deepEqual(await texts("#tree .word.lit"), ["Kim"]);
  await press("Enter");
  await sees("#paint .lit", "NP -->");
  assert.equal(await focused(), "Text of grammar.lfg");
  await press("Escape");
  assert.equal(await focused(), "Sentence");
});

test("the keys step, answer, undo and choose a view", async (t) => {
  const { say, press, sees, texts } = await open(t, ATTACHMENT);
  await say("Kim sees goats on hills on hills");
  await press("ArrowDown", "ArrowDown", "ArrowUp", "Enter", "]");
  await sees("#rank", "Reading 3 of 5");
  await press("n");
  await sees("#questions .answered", "No");
  await press("u");
  await sees("#verdict", /^5 readings/);
  await press("3", "[");
  await sees("#moment", "After on");
  await press("ArrowLeft");
  assert.deepEqual(await texts('[role="tab"][aria-selected="true"]'), ["Forest"]);
});

test("the editor keeps indentation and undo, takes tabs in a table, and is no trap", async (t) => {
  const { page, editor, press, focused } = await open(t);
  await editor.fill("  a");
  await press("Enter", "1");
  assert.equal(await editor.inputValue(), "  a\n  1");
  await press("Control+z");
  assert.doesNotMatch(await editor.inputValue(), /1/);
  await press("Control+p", "ArrowDown", "Control+e", "Tab");
  assert.match(await editor.inputValue(), /^\tword/);
  await press("Shift+Tab");
  assert.equal(await focused(), "Save");
  await page.getByRole("separator").press("End");
  assert.equal(await page.getByRole("separator").getAttribute("aria-valuenow"), "70");
});

test("the shortcuts are listed, and the theme follows the system until it is changed", async (t) => {
  const { page, press, click, focused } = await open(t, undefined, { colorScheme: "dark" });
  await press("F1");
  await page.getByRole("dialog", { name: "Shortcuts" }).waitFor();
  await press("Escape");
  assert.equal(await focused(), "Sentence");
  const red = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
  assert.ok((await red()) < 64);
  await click("Light theme");
  assert.ok((await red()) > 192);
});
