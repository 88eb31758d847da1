// What stands in place of a view that has nothing to show.

import { button, html } from "./dom.js";
import { grammar } from "./grammar.js";
import { baseName, capital, typeset } from "./wording.js";

/** Sentences for the built-in grammars, by their main files. @type {Map<string, string[]>} */
const EXAMPLES = new Map([
  ["english.lfg", ["I saw the man with a telescope.", "What did Kim try to eat?", "The children sleeps."]],
  ["japanese.lfg", ["猫が魚を食べた。", "先生は学生に本を読ませました。"]],
]);

const VIEWS = {
  Reading: "The tree beside its f-structure, or else the reasons why there is none.",
  Forest: "All the readings, packed into one picture.",
  Stack: "What the parser shifts, reduces and drops at each word.",
  "Why not…": "Why the tree that you expected is missing.",
};

/** @param {(sentence: string) => void} onExample */
export function welcome(onExample) {
  const examples = EXAMPLES.get(baseName(grammar.files[0]?.name ?? "")) ?? [];
  return [
    html("h2", {}, "Try a sentence"),
    html("p", { class: "aside" }, "It is parsed as you type, and again whenever you edit the grammar."),
    html("p", { class: "examples" }, ...examples.map((example) => button({}, () => onExample(example), example))),
    html("dl", {}, ...Object.entries(VIEWS).flatMap(([name, use]) => [html("dt", {}, name), html("dd", {}, use)])),
  ];
}

/** @param {string} title @param {string} message */
export const nothing = (title, message) => [
  html("h2", {}, title),
  html("p", { class: "aside" }, ...typeset(capital(message))),
];
