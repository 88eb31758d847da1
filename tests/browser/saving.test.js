import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { open } from "./bench.js";

const [FIRST, MINE, THEIRS] = ["S -> 'first'\n", "S -> 'mine'\n", "S -> 'theirs'\n"];

async function conflict(t) {
  const bench = await open(t, { "g.cfg": FIRST });
  await bench.editor.fill(MINE);
  bench.write("g.cfg", THEIRS);
  await bench.press("Control+s");
  await bench.sees("#notice", "has changed on disk");
  assert.deepEqual([bench.read("g.cfg"), await bench.editor.inputValue()], [THEIRS, MINE]);
  return bench;
}

test("Ctrl-S saves, and clears the unsaved mark", async (t) => {
  const { page, editor, press, sees, texts, read } = await open(t, { "g.cfg": FIRST });
  await editor.fill(MINE);
  assert.deepEqual([await texts("#file-state"), await page.title()], [["Unsaved"], "• g.cfg – Boscage"]);
  await press("Control+s");
  await sees("#toast", "Saved g.cfg");
  assert.deepEqual([read("g.cfg"), await texts("#file-state")], [MINE, [""]]);
});

test("taking the disk's version sets the edits aside, where they outlast a reload", async (t) => {
  const { page, editor, click, say, sees, read, downloaded } = await conflict(t);
  await click("Take the disk’s");
  await sees("#notice", "Your edits are set aside");
  assert.deepEqual([read("g.cfg"), await editor.inputValue()], [THEIRS, THEIRS]);
  await say("theirs");
  await sees("#verdict", "1 reading");
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await page.selectOption("#files", { index: 1 });
  assert.equal(await downloaded("Download"), MINE);
  await click("Discard");
  assert.equal(await editor.inputValue(), THEIRS);
});

test("saving over the disk's version sets that aside, by the keyboard alone", async (t) => {
  const { editor, press, click, sees, read } = await conflict(t);
  await press("Tab", "Tab", "Enter");
  await sees("#notice", "The version that was on disk is set aside");
  assert.equal(read("g.cfg"), MINE);
  await click("Show");
  assert.deepEqual([await editor.inputValue(), await editor.isEditable()], [THEIRS, false]);
});

test("a conflict that is dismissed is still a conflict", async (t) => {
  const { click, sees, read } = await conflict(t);
  await click("Dismiss");
  await click("Save");
  await sees("#notice", "has changed on disk");
  assert.equal(read("g.cfg"), THEIRS);
});

test("the text can be downloaded when the file or the server has gone", async (t) => {
  const { editor, folder, press, sees, stop, downloaded } = await open(t, { "g.cfg": FIRST });
  await editor.fill(MINE);
  rmSync(join(folder, "g.cfg"));
  await press("Control+s");
  await sees("#notice", "was not saved");
  assert.equal(await downloaded("Download my text"), MINE);
  await stop();
  await editor.fill(THEIRS);
  await sees("#health", "The server does not answer");
});

test("a built-in grammar can be edited but not saved", async (t) => {
  const { page, editor, click, press, say, sees } = await open(t, "english");
  await click("I saw the man with a telescope.");
  await sees("#verdict", /\d+ readings/);
  await page.getByRole("treeitem", { name: "N: man" }).click();
  await sees("#paint .lit", /^man\t/);
  await editor.fill((await editor.inputValue()).replace(/^man\t/m, "blick\t"));
  await sees("#file-state", "Built in, edited");
  await press("Control+s");
  await sees("#notice", "cannot be saved");
  await say("I saw the blick.");
  await sees("#verdict", /^\d+ readings? $/);
});
