// Steps through what the parser does at each word.

import { placeLink } from "./desk.js";
import { byId, enable, fill, html, onClick, typed } from "./dom.js";
import { keyOf, spansOf, stackGraph } from "./stack-graph.js";
import { typeset } from "./wording.js";

/** @import { Row, Trace } from "./types.js" */

const [slider, graph] = [typed("step", HTMLInputElement), byId("graph")];

/** @type {Trace} */
let trace = { words: [], steps: [], accepts: false };
let current = 0;

/** A new sentence opens at its last step, and the same one stays where it was. @param {Trace} next */
export function drawStack(next) {
  const isSame = JSON.stringify(next.words) === JSON.stringify(trace.words);
  trace = next;
  goTo(isSame ? current : Infinity);
}

/** @param {number} by */
export const stepStack = (by) => goTo(current + by);

/** @param {number} wanted */
function goTo(wanted) {
  const last = trace.steps.length - 1;
  if (last < 0) return;
  current = Math.max(0, Math.min(last, wanted));
  const { shifts, reduces, dropped, stack, omitted } = trace.steps[current];
  const moment = current === 0 ? ["Before the first word"] : ["After ", html("q", {}, trace.words[current - 1])];
  const verdict = trace.accepts
    ? html("span", { class: "chip good" }, "accept")
    : html("span", { class: "chip error" }, "reject");
  fill(byId("moment"), {}, ...moment, current === last && verdict);
  fill(slider, { max: last, "aria-valuetext": `${current} of ${trace.words.length} words` }).value = String(current);
  enable("previous-step", current > 0);
  enable("next-step", current < last);

  graph.replaceChildren(stackGraph(trace, current, goTo));
  graph.querySelector(".vertex.now")?.scrollIntoView({ block: "nearest", inline: "center" });
  const done = [
    list(
      "Shifts",
      shifts.map((shift) => html("li", {}, html("span", {}, ...typeset(shift)))),
      "None",
    ),
    list("Reduces", reduces.map(rowItem), "None"),
    dropped.length > 0 && list("Dropped, as a test fails", dropped.map(rowItem), ""),
    omitted > 0 && html("p", { class: "aside" }, `${omitted} more rows are left out.`),
  ];
  const ifEmpty = current === last ? "No rule waits for more" : current === 0 ? "Nothing yet" : "No phrase ends here";
  const waiting = list("On the stack", stack.map(rowItem), ifEmpty);
  byId("actions").replaceChildren(html("div", {}, ...done), html("div", {}, waiting));
}

/** @param {string} title @param {HTMLElement[]} items @param {string} ifEmpty */
function list(title, items, ifEmpty) {
  const body = items.length > 0 ? html("ul", {}, ...items) : html("p", { class: "aside" }, ifEmpty);
  return html("section", { "aria-label": title }, html("h3", { class: "label" }, title), body);
}

/** A rule, which lights its edges in the graph when it is pointed at or has the focus. @param {Row} row */
function rowItem(row) {
  const colon = row.rule.lastIndexOf(":");
  const rule = html(
    "span",
    {},
    html("b", {}, row.mother),
    ` → ${row.daughters.map(([name]) => name).join(" ") || "ε"}`,
    row.next.length > 0 && html("span", { class: "next" }, ` • ${row.next.join(" | ")}`),
    row.packs && html("span", { class: "chip warning" }, "ambiguous"),
  );
  const span = html("small", {}, `${row.start}–${row.daughters.at(-1)?.[1] ?? row.start}`);
  const item = html("li", {}, span, rule, placeLink(row.rule.slice(0, colon), Number(row.rule.slice(colon + 1))));
  const keys = [...spansOf(row), { name: row.mother, start: row.start, end: row.next.length > 0 ? -1 : current }].map(
    keyOf,
  );
  for (const type of ["pointerenter", "focusin"]) item.addEventListener(type, () => light(keys));
  item.addEventListener("pointerleave", () => light([]));
  item.addEventListener("focusout", () => item.matches(":hover") || light([]));
  return item;
}

/** @param {string[]} keys */
function light(keys) {
  for (const edge of graph.querySelectorAll(".edge"))
    edge.classList.toggle("lit", keys.includes(edge.getAttribute("data-key") ?? ""));
}

export function startStack() {
  onClick("previous-step", () => stepStack(-1));
  onClick("next-step", () => stepStack(1));
  slider.addEventListener("input", () => goTo(slider.valueAsNumber));
}
