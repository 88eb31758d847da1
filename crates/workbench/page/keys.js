// The shortcuts that index.html lists.

import { focusEditor, nextProblem } from "./desk.js";
import { byId, onClick, typed } from "./dom.js";
import { save } from "./saving.js";
import { answer, chooseView, step, undo } from "./sentence.js";
import { VIEWS } from "./tabs.js";

/** @typedef {Record<string, (() => void) | undefined>} Bindings */

const [dialog, sentence] = [typed("shortcuts", HTMLDialogElement), byId("sentence")];
const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);

const help = () => dialog.showModal();

function enterView() {
  const stops = byId("views").querySelectorAll('[tabindex="0"], #step, #brackets, #failure button, #blank button');
  const first = [...stops].find((stop) => !stop.closest("[hidden]"));
  if (first instanceof HTMLElement || first instanceof SVGElement) first.focus();
}

/** @type {Bindings} */
const WITH_COMMAND = { s: save, e: focusEditor, p: () => byId("files").focus() };
/** @type {Bindings} */
const ANYWHERE = { escape: () => sentence.focus(), f1: help, f8: nextProblem };
/** @type {Bindings} */
const IN_SENTENCE = { arrowup: () => step(-1), arrowdown: () => step(1), enter: enterView };
/** @type {Bindings} */
const OUTSIDE_TEXT = {
  ...Object.fromEntries(VIEWS.map((view, at) => [at + 1, () => chooseView(view)])),
  "[": () => step(-1),
  "]": () => step(1),
  y: () => answer(0, true),
  n: () => answer(0, false),
  u: undo,
  "?": help,
};

/** @param {KeyboardEvent} event */
function actionFor({ key, target, ctrlKey, metaKey, altKey, shiftKey }) {
  const name = key.toLowerCase();
  if ((isApple ? metaKey : ctrlKey) && !altKey) return shiftKey ? undefined : WITH_COMMAND[name];
  // Some keyboards need AltGr or Option to type a bracket.
  if ((ctrlKey || metaKey || altKey) && name !== "[" && name !== "]") return undefined;
  if (target === sentence) return ANYWHERE[name] ?? IN_SENTENCE[name];
  const takesText = target instanceof Element && target.matches("textarea, select, input:not([type=range])");
  return ANYWHERE[name] ?? (takesText ? undefined : OUTSIDE_TEXT[name]);
}

export function startKeys() {
  if (isApple) dialog.querySelectorAll(".command").forEach((key) => (key.textContent = "⌘"));
  onClick("help", help);
  onClick("close-help", () => dialog.close());
  addEventListener("keydown", (event) => {
    const action = !dialog.open && !event.isComposing && actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
