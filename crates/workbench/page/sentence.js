// The sentence, and what the user has chosen to see of it. Every change leads to one refresh.

import { Refusal, ask, latest } from "./api.js";
import { nothing, welcome } from "./blank.js";
import { byId, fill, html, onClick, typed } from "./dom.js";
import { explained } from "./explanation.js";
import { copy, saveSvg } from "./export.js";
import { grammar } from "./grammar.js";
import { drawQuestions } from "./questions.js";
import { drawForest, drawReading } from "./reading.js";
import { drawStack, stepStack } from "./stack.js";
import { markTab, showPanel, startTabs } from "./tabs.js";
import { amount, capital, counted, isFinite, typeset } from "./wording.js";

/** @import { Answer } from "./questions.js" */
/** @import { View } from "./tabs.js" */
/** @import { Parse, Query } from "./types.js" */

/** @typedef {() => void} Drawing Puts an answer on the page. */

const PAUSE = 120;
/** The server counts no further through the readings. */
const MOST_RANK = 10_000;

const [input, brackets] = [typed("sentence", HTMLInputElement), typed("brackets", HTMLInputElement)];

/** @type {View} */
let view = "reading";
/** @type {Answer[]} */
let answers = [];
let rank = 0;
/** The parse for the present sentence, grammar and answers, once it has come. @type {Parse | null} */
let parse = null;
/** The rank of the reading in `parse`. */
let parsedRank = 0;
let forest = "";

/** @param {Parse} own */
const lastRank = ({ count }) => Math.min(MOST_RANK, isFinite(count) ? Number(count) - 1 : Infinity);

const demand = latest(async (isCurrent) => {
  /** @type {Query} */
  const query = { sentence: input.value, reading: rank, answers: answers.map(({ number, yes }) => [number, yes]) };
  let drawing = drawWelcome;
  if (query.sentence.trim() !== "") {
    const result = parse && parsedRank === rank ? parse : await ask("parse", query);
    if (!isCurrent()) return;
    if (result instanceof Refusal) {
      drawing = () => drawRefusal(result);
    } else {
      [parse, parsedRank] = [result, rank];
      // An edit of the grammar may have left fewer readings.
      if (!result.reading && rank > 0) return reparse(answers);
      drawVerdict(result);
      drawing = await fetchView(query, result);
    }
  }
  if (!isCurrent()) return;
  byId("tools").hidden = true;
  drawing();
  byId("results").setAttribute("aria-busy", "false");
});

/** @param {number} [delay] */
function refresh(delay) {
  byId("results").setAttribute("aria-busy", "true");
  demand(delay);
}

/** @param {Answer[]} next @param {number} [delay] */
function reparse(next, delay) {
  [parse, answers, rank] = [null, next, 0];
  refresh(delay);
}

/** @param {Node[]} content */
function drawBlank(content) {
  byId("blank").replaceChildren(...content);
  showPanel("blank");
}

function drawWelcome() {
  byId("verdict").replaceChildren();
  byId("narrowing").hidden = true;
  drawBlank(
    welcome((example) => {
      input.value = example;
      input.focus();
      onInput();
    }),
  );
}

/** @param {Refusal} refusal */
function drawRefusal({ message }) {
  fill(byId("verdict"), { class: "error" }, html("b", {}, "Not parsed"));
  drawQuestions([], answers, answer);
  byId("narrowing").hidden = answers.length === 0;
  drawBlank(nothing("This could not be parsed", message));
}

/** @param {Parse} own */
function drawVerdict({ count, total, failure, unknown, questions }) {
  const readings = capital(`${answers.length > 0 ? `${amount(count)} of ` : ""}${counted(total, "reading")}`);
  const guesses = unknown.length > 0 ? `not in the lexicon: ${unknown.map((word) => `"${word}"`).join(", ")}` : "";
  const detail = html("span", {}, ...typeset(failure?.message ?? guesses));
  fill(
    byId("verdict"),
    { class: failure ? "error" : "good" },
    html("b", {}, failure ? "No reading" : readings),
    " ",
    detail,
  );
  drawQuestions(questions, answers, answer);
  byId("narrowing").hidden = questions.length + answers.length === 0 || (view !== "reading" && view !== "forest");
}

/** Fetches whatever else the view needs. @param {Query} query @param {Parse} own @returns {Promise<Drawing>} */
async function fetchView(query, own) {
  const { reading, count } = own;
  if (view === "bracketing") {
    const explanation = /[[(]/.test(brackets.value) && (await ask("explain", { sentence: brackets.value, tree: true }));
    return panel(() => byId("bracket-reasons").replaceChildren(...(explanation ? explained(explanation) : [])));
  }
  if (view === "stack") {
    const trace = await ask("stack", query);
    return trace instanceof Refusal
      ? () => drawBlank(nothing("No stack", trace.message))
      : panel(() => drawStack(trace));
  }
  if (view === "forest") {
    if (!reading) return () => drawBlank(nothing("No forest", "the sentence has no reading. The first view says why."));
    const drawn = await ask("forest", query);
    if (drawn instanceof Refusal) return () => drawBlank(nothing("No forest", drawn.message));
    return panel(() => drawForest((forest = drawn.svg)), true);
  }
  const reasons = reading ? [] : explained(await ask("explain", query));
  return panel(() => {
    [byId("failure").hidden, byId("analysis").hidden] = [Boolean(reading), !reading];
    byId("failure").replaceChildren(...reasons);
    if (reading) drawReading(reading, rank, count, lastRank(own));
  }, Boolean(reading));
}

/** @param {Drawing} drawing @param {boolean} [hasPicture] @returns {Drawing} */
const panel =
  (drawing, hasPicture = false) =>
  () => {
    showPanel(view);
    byId("tools").hidden = !hasPicture;
    byId("copy-brackets").hidden = byId("copy-latex").hidden = view !== "reading";
    drawing();
  };

function onInput() {
  sessionStorage.setItem("sentence", input.value);
  brackets.value = input.value;
  reparse([], PAUSE);
}

/** @param {View} next */
export function chooseView(next) {
  view = next;
  markTab(view);
  refresh();
}

/** Steps through the words of the stack, or else through the readings. @param {number} by */
export function step(by) {
  if (view === "stack") return stepStack(by);
  if (view !== "reading" || !parse || rank + by < 0 || rank + by > lastRank(parse)) return;
  rank += by;
  refresh();
}

/** @param {number} number @param {boolean} yes */
export function answer(number, yes) {
  const question = parse?.questions[number];
  if (question && !byId("narrowing").hidden) reparse([...answers, { number, yes, text: question.text }]);
}

export function undo() {
  if (answers.length > 0) reparse(answers.slice(0, -1));
}

export function startSentence() {
  input.value = brackets.value = sessionStorage.getItem("sentence") ?? input.value;
  input.addEventListener("input", onInput);
  brackets.addEventListener("input", () => refresh(PAUSE));
  // Questions are known by their numbers, which mean something else in another grammar.
  grammar.addEventListener("load", () => {
    [parse, answers] = [null, []];
    refresh();
  });
  onClick("previous-reading", () => step(-1));
  onClick("next-reading", () => step(1));
  onClick("undo", undo);
  onClick("copy-brackets", () => parse?.reading && copy(parse.reading.brackets, "the brackets", "reading.txt"));
  onClick("copy-latex", () => parse?.reading && copy(parse.reading.latex, "the LaTeX", "reading.tex"));
  onClick("save-svg", () => {
    if (view === "forest") saveSvg("forest.svg", [forest]);
    else if (parse?.reading) saveSvg("reading.svg", [parse.reading.tree, parse.reading.matrix]);
  });
  startTabs(chooseView);
  chooseView(view);
}
