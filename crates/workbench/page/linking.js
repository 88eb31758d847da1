// Ties a tree to its f-structure: choosing a part of either lights the other, and shows the rule.

import { focusEditor, placeLink, showRule } from "./desk.js";
import { byId, fill, html } from "./dom.js";

/** @import { TreeNode } from "./types.js" */

/** @typedef {(at: number) => number} Move From one part's number to another's, or to a number that no part has. */

/** @param {SVGSVGElement} picture @param {string} selector */
const parts = (picture, selector) =>
  [...picture.querySelectorAll(selector)].filter((part) => part instanceof SVGElement);

/** How far down a node or a word of the tree is. @param {Element} label */
const height = (label) => Number((label.querySelector("text") ?? label).getAttribute("y"));

/** The attribute whose value a structure is, or in whose set it is. @param {Element} value @returns {string} */
function attributeOf(value) {
  const before = value.previousElementSibling;
  if (before?.matches(".attribute")) return before.textContent ?? "";
  return value.parentElement?.matches("g") ? attributeOf(value.parentElement) : "the whole";
}

/** @param {SVGSVGElement} tree @param {SVGSVGElement} matrix @param {TreeNode[]} facts */
export function link(tree, matrix, facts) {
  const [nodes, values] = [parts(tree, "g.node"), parts(matrix, "g.value[data-value]")];
  const [labels, heights] = [parts(tree, "g.node, .word"), nodes.map(height)];

  /** @param {number} at */
  function wordsUnder(at) {
    const after = labels.slice(labels.indexOf(nodes[at]) + 1);
    const end = after.findIndex((label) => height(label) <= heights[at]);
    return after.slice(0, end < 0 ? undefined : end).filter((label) => label.matches(".word"));
  }

  /** @param {SVGElement} chosen @param {number} at The node whose rule to show, or -1. */
  function light(chosen, at) {
    const [{ value }, words] = [chosen.dataset, at < 0 ? [] : wordsUnder(at)];
    for (const part of [...labels, ...values]) {
      part.classList.toggle("lit", words.includes(part) || (value !== undefined && part.dataset.value === value));
      if (part.matches("g")) part.setAttribute("aria-selected", String(part === chosen));
    }
    // A tag holds nothing, so the structure that it stands for is the one to bring into view.
    const structure = values.findLast((part) => part.dataset.value === value && part.querySelector(".attribute"));
    (nodes.includes(chosen) ? structure : nodes[at])?.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (at < 0) return byId("chosen").replaceChildren("No node has this f-structure");
    const { category, file, line, guessed } = facts[at];
    const hasPlace = file !== null && line !== null;
    fill(
      byId("chosen"),
      {},
      html("b", {}, category),
      guessed && " guessed",
      hasPlace && " from ",
      hasPlace && placeLink(file, line),
    );
    if (hasPlace) showRule(file, line);
  }

  const levels = [...new Set(heights)].sort((a, b) => a - b);
  nodes.forEach((node, at) => {
    const words = wordsUnder(at).map((word) => word.textContent);
    fill(node, {
      "aria-level": levels.indexOf(heights[at]) + 1,
      "aria-label": `${facts[at].category}: ${words.join(" ")}`,
    });
  });
  navigable(fill(tree, { "aria-label": "Tree" }), nodes, (at) => light(nodes[at], at), {
    ArrowUp: (at) => heights.findLastIndex((own, other) => other < at && own < heights[at]),
    ArrowDown: (at) => (heights[at + 1] > heights[at] ? at + 1 : -1),
    ArrowLeft: (at) => heights.findLastIndex((own, other) => other < at && own === heights[at]),
    ArrowRight: (at) => heights.findIndex((own, other) => other > at && own === heights[at]),
  });

  for (const value of values) {
    const [level, form] = [
      values.filter((outer) => outer.contains(value)).length,
      value.querySelector(".form")?.textContent,
    ];
    fill(value, { "aria-level": level, "aria-label": [attributeOf(value), form].filter(Boolean).join(": ") });
  }
  /** @param {number} at */
  const chooseValue = (at) =>
    light(
      values[at],
      nodes.findIndex((node) => node.dataset.value === values[at].dataset.value),
    );
  navigable(fill(matrix, { "aria-label": "F-structure" }), values, chooseValue, {
    ArrowUp: (at) => at - 1,
    ArrowDown: (at) => at + 1,
    ArrowLeft: (at) => values.findLastIndex((outer, other) => other < at && outer.contains(values[at])),
    ArrowRight: (at) => (values[at].contains(values[at + 1] ?? null) ? at + 1 : -1),
  });
}

/**
 * Makes a picture one stop for the Tab key, with arrow keys inside it. The part that has the focus is the chosen one.
 *
 * @param {SVGSVGElement} picture @param {SVGElement[]} items @param {(at: number) => void} choose
 * @param {Record<string, Move | undefined>} moves By key.
 */
function navigable(picture, items, choose, moves) {
  picture.setAttribute("role", items.length > 0 ? "tree" : "img");
  moves = { ...moves, Home: () => 0, End: () => items.length - 1 };
  items.forEach((item, at) => {
    fill(item, { role: "treeitem", tabindex: at === 0 ? 0 : -1, "aria-selected": "false" });
    item.addEventListener("focus", () => {
      items.forEach((other) => (other.tabIndex = other === item ? 0 : -1));
      choose(at);
    });
    item.addEventListener("dblclick", (event) => {
      event.stopPropagation();
      focusEditor();
    });
    item.addEventListener("keydown", (event) => {
      const move = moves[event.key];
      if (event.target !== item || event.altKey || (!move && event.key !== "Enter")) return;
      event.preventDefault();
      if (move) items[move(at)]?.focus();
      else focusEditor();
    });
  });
}
