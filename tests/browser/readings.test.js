import assert from "node:assert/strict";
import { test } from "node:test";
import { ATTACHMENT, hold, open } from "./bench.js";

test("a node lights its f-structure and shows its rule, and the reverse", async (t) => {
  const { page, say, sees, texts } = await open(t);
  await sees("#blank", "Try a sentence");
  await say("Kim sees the goat");
  await page.getByRole("treeitem", { name: "NP: the goat", exact: true }).click();
  assert.deepEqual(await texts("#matrix .lit .form"), ["‘goat’"]);
  await sees("#paint .lit", "NP -->");
  await page.getByRole("treeitem", { name: "N: goat" }).click();
  await sees("#paint .lit", /^goat\tN/);
  await page.getByRole("treeitem", { name: "SUBJ: ‘Kim’" }).click();
  assert.deepEqual(await texts("#tree .lit"), ["NP", "NAME", "Kim"]);
  await sees("#paint .lit", "NP -->");
});

test("readings are stepped through, and narrowed with undo", async (t) => {
  const { page, say, sees, click, settled } = await open(t, ATTACHMENT);
  await say("Kim sees goats on hills on hills");
  const trees = new Set();
  for (let rank = 1; rank <= 5; rank += 1) {
    if (rank > 1) await click("Next reading");
    await sees("#rank", `Reading ${rank} of 5`);
    trees.add(await page.innerHTML("#tree"));
  }
  assert.deepEqual([trees.size, await page.isEnabled("#next-reading")], [5, false]);
  const yes = page.getByRole("button", { name: /^Yes/ }).first();
  const left = await yes.locator("small").textContent();
  await yes.click().then(settled);
  await sees("#verdict", `${left} of 5 readings`);
  await sees("#rank", `Reading 1 of ${left}`);
  await sees("#questions .answered", "Yes");
  await click("Undo");
  await sees("#verdict", /^5 readings/);
});

test("an edit that leaves fewer readings goes back to the first", async (t) => {
  const { say, sees, click, replace } = await open(t, ATTACHMENT);
  await say("Kim sees goats on hills");
  await click("Next reading");
  await replace(" | VP PP", "");
  await sees("#rank", "Reading 1 of 1");
});

test("a stale answer is never shown, and requests do not pile up", async (t) => {
  const { page, settled } = await open(t);
  await page.evaluate(() => {
    const verdict = document.getElementById("verdict");
    window.verdicts = [];
    new MutationObserver(() => window.verdicts.push(verdict.textContent.trim())).observe(verdict, { childList: true });
  });
  const { bodies, arrived, release } = await hold(page, "parse");
  await page.fill("#sentence", "Kim");
  await arrived;
  await page.keyboard.type(" sees the goat");
  release();
  await settled();
  assert.deepEqual(
    bodies.map((body) => body.sentence),
    ["Kim", "Kim sees the goat"],
  );
  assert.deepEqual(await page.evaluate(() => window.verdicts), ["1 reading"]);
});

test("a failure is explained, with places that lead to the editor", async (t) => {
  const { page, say, sees, focused, caretLine } = await open(t);
  await say("a goats sleep");
  await sees("#failure h3", "NUM is sg from a and pl from goats");
  await page.locator("#failure li li", { hasText: "goats gives" }).getByRole("button").click();
  await sees("#paint .lit", /^goat\t/);
  assert.deepEqual([await focused(), await caretLine()], ["Text of lexicon.tsv", 4]);
  await say("the gaot sleeps");
  await sees("#failure h3", "did you mean goat");
  await say("goat ".repeat(2000));
  await sees("#blank", "over the limit");
});

test("a missing bracketing is explained", async (t) => {
  const { page, say, sees, click } = await open(t);
  await say("Kim sees the goat");
  await click("Why not…", "tab");
  await page.fill("#brackets", "Kim [sees the] goat");
  await sees("#bracket-reasons h3", "sees the");
});

test("the forest shows its packed nodes, and is narrowed too", async (t) => {
  const { page, say, click, press, downloaded } = await open(t, ATTACHMENT);
  await say("Kim sees goats on hills");
  await click("Forest", "tab");
  assert.equal(await page.locator("#forest circle").count(), 2);
  assert.match(await downloaded("Save SVG"), /<circle/);
  await press("y");
  assert.equal(await page.locator("#forest circle").count(), 0);
});

test("the stack is drawn word by word", async (t) => {
  const { page, say, sees, texts, click } = await open(t);
  const graph = () => page.getAttribute("#graph svg", "aria-label");
  await say("the goat sleeps");
  await click("Stack", "tab");
  await sees("#moment", "accept");
  await click("Previous word");
  assert.equal(await graph(), "NP from 0 to 2");
  assert.deepEqual(await texts('[aria-label="Shifts"] li'), ["goat as N"]);
  await sees('[aria-label="Reduces"] li', "NP → D N");
  await page.locator('[aria-label="On the stack"] li', { hasText: "S → NP • VP" }).getByRole("button").click();
  await sees("#paint .lit", "S -->");
  await sees("#graph .lit text", "NP");
  await click("Previous word");
  assert.equal(await graph(), "D from 0 to 1");
  await say("a goats sleep");
  await sees("#moment", "reject");
  await sees('[aria-label^="Dropped"] li', "NP → D N");
});

test("a reading is copied as brackets or LaTeX, and saved as SVG", async (t) => {
  const { page, say, sees, click, downloaded } = await open(t);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await say("Kim sleeps");
  await click("Copy brackets");
  await sees("#toast", "brackets");
  assert.equal(await clipboard(), "(S (NP (NAME Kim)) (VP (V sleeps)))");
  await click("Copy LaTeX");
  await sees("#toast", "LaTeX");
  assert.match(await clipboard(), /^\\begin\{forest\}/);
  assert.match(await downloaded("Save SVG"), /^<svg xmlns=.*>NAME<.*>SUBJ</);
});

test("Japanese is parsed without spaces, and fits a narrow window", async (t) => {
  const { page, click, sees } = await open(t, "japanese", { viewport: { width: 800, height: 800 } });
  await click("猫が魚を食べた。");
  await sees("#matrix .form", "食べる");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 800);
});
