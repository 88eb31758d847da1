// One reading, with its tree beside its f-structure; and the packed forest of them all.

import { hideRule } from "./desk.js";
import { byId, enable, fill, html, picture } from "./dom.js";
import { link } from "./linking.js";
import { amount } from "./wording.js";

/** @import { Reading } from "./types.js" */

/** @param {Reading} reading @param {number} rank From 0. @param {string} count @param {number} lastRank */
export function drawReading(reading, rank, count, lastRank) {
  const hadFocus = document.activeElement?.closest(".plate");
  const [tree, matrix] = [picture(reading.tree), picture(reading.matrix)];
  for (const [id, drawn] of Object.entries({ tree, matrix })) {
    fill(byId(id), {}, drawn).style.flexGrow = drawn.getAttribute("width") ?? "1";
  }
  byId("matrix").hidden = !matrix.querySelector("text");
  link(tree, matrix, reading.nodes);
  hideRule();

  const cost = reading.cost !== 0 && html("span", { class: "chip" }, `cost ${Number(reading.cost.toPrecision(4))}`);
  const mark = !reading.optimal && html("span", { class: "chip warning" }, "not optimal");
  fill(byId("rank"), {}, `Reading ${amount(String(rank + 1))} of ${amount(count)}`, cost, mark);
  byId("chosen").replaceChildren(`Choose a node to see its ${byId("matrix").hidden ? "" : "features and its "}rule`);
  enable("previous-reading", rank > 0);
  enable("next-reading", rank < lastRank);
  if (hadFocus) tree.querySelector("g")?.focus();
}

/** @param {string} source */
export function drawForest(source) {
  const caption = "All the readings at once. A box is a packed node, with a point for each way to build it.";
  const plate = html(
    "div",
    { class: "plate", tabindex: 0, role: "img", "aria-label": "The packed forest" },
    picture(source),
  );
  byId("forest").replaceChildren(html("p", { class: "caption" }, caption), plate);
}
