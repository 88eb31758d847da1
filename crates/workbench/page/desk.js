// The grammar's side of the page: the chooser of files, their editors, and the list of problems.

import { button, byId, enable, fill, html, typed } from "./dom.js";
import { Editor } from "./editor.js";
import { grammar } from "./grammar.js";
import { baseName, capital, counted, folder, typeset } from "./wording.js";

/** @import { GrammarFile } from "./grammar.js" */
/** @import { Diagnostic } from "./types.js" */

const chooser = typed("files", HTMLSelectElement);

/** @type {Map<GrammarFile, Editor>} */
const editors = new Map();
/** @type {GrammarFile | undefined} */
let current;
let lastProblem = -1;

export const currentFile = () => current;

/** @param {GrammarFile} file */
const isEdited = (file) => file.text !== file.saved;

/** @param {GrammarFile} file */
const problemsIn = (file) => grammar.status.diagnostics.filter((problem) => !file.aside && problem.file === file.name);

/** @param {GrammarFile} file */
export function editorOf(file) {
  let editor = editors.get(file);
  if (!editor) {
    editor = new Editor(file, (text) => {
      grammar.edit(file, text);
      drawFiles();
    });
    editor.marks = problemsIn(file);
    editors.set(file, editor);
    if (current) editors.get(current)?.show();
  }
  return editor;
}

/** @param {GrammarFile} file */
export function openFile(file) {
  current = file;
  editorOf(file).show();
  drawFiles();
  return editorOf(file);
}

/** Gives a file's editor the text that the file now has. @param {GrammarFile} file */
export function reopenFile(file) {
  editorOf(file).text = file.text;
  editorOf(file).marks = problemsIn(file);
  openFile(file);
}

/** @param {GrammarFile} aside */
export function discardFile(aside) {
  editors.get(aside)?.remove();
  editors.delete(aside);
  grammar.discard(aside);
  openFile(grammar.named(aside.name) ?? grammar.files[0]);
}

export function focusEditor() {
  if (current) editorOf(current).focus();
}

/** Shows the rule or entry at a place, and leaves the focus where it is. @param {string} name @param {number} line */
export function showRule(name, line) {
  const file = grammar.named(name);
  if (!file) return;
  hideRule();
  const editor = openFile(file);
  editor.goTo(line, 1);
  editor.light(line);
}

export function hideRule() {
  editors.forEach((editor) => editor.light(0));
}

/** A link to a place in the grammar. @param {string} name @param {number} line */
export function placeLink(name, line) {
  const go = () => {
    showRule(name, line);
    focusEditor();
  };
  return button({ class: "place" }, go, `${baseName(name)}:${line}`);
}

export function nextProblem() {
  const { diagnostics } = grammar.status;
  if (diagnostics.length === 0) return;
  lastProblem = (lastProblem + 1) % diagnostics.length;
  goToProblem(diagnostics[lastProblem]);
}

/** @param {Diagnostic} problem */
function goToProblem({ file: name, line, column }) {
  const file = grammar.named(name);
  if (!file) return;
  openFile(file).goTo(line, column);
  focusEditor();
}

function drawFiles() {
  if (!current) return;
  /** @type {Map<string, HTMLOptGroupElement>} */
  const groups = new Map();
  grammar.files.forEach((file, value) => {
    const label = file.aside ? "Set aside" : folder(file.name) || "Files";
    const group = groups.get(label) ?? html("optgroup", { label });
    const errors = problemsIn(file).filter((problem) => problem.error).length;
    const remark = file.aside ?? (errors > 0 && counted(errors, "error"));
    group.append(html("option", { value }, baseName(file.name), isEdited(file) && " •", remark && ` (${remark})`));
    groups.set(label, group);
  });
  fill(chooser, { title: current.name }, ...groups.values()).value = String(grammar.files.indexOf(current));

  const { aside, builtin } = current;
  const state = builtin ? `Built in${isEdited(current) ? ", edited" : ""}` : isEdited(current) ? "Unsaved" : "";
  fill(byId("file-state"), { class: isEdited(current) ? "edited" : "" }, aside ? "Read-only" : state);
  byId("revert").hidden = Boolean(aside);
  byId("discard").hidden = !aside;
  byId("download").hidden = !aside && !builtin;
  byId("save").hidden = Boolean(aside) || builtin;
  enable("save", isEdited(current));
  document.title = `${grammar.files.some(isEdited) ? "• " : ""}${baseName(grammar.files[0].name)} – Boscage`;
}

/** @returns {[kind: string, message: string]} */
function health() {
  const { loaded, running, diagnostics } = grammar.status;
  if (grammar.refusal) return ["error", capital(grammar.refusal.message)];
  const errors = counted(diagnostics.filter((problem) => problem.error).length || 1, "error");
  if (!loaded)
    return [
      "error",
      `${errors}. ${running ? "The last good grammar is still running." : "Nothing can be parsed yet."}`,
    ];
  const name = baseName(grammar.files[0].name);
  if (diagnostics.length > 0) return ["warning", `${name} is running, with ${counted(diagnostics.length, "warning")}`];
  return ["good", `${name} is running`];
}

/** @param {Diagnostic} problem */
function problemItem(problem) {
  const kind = problem.error ? "error" : "warning";
  const parts = [
    html("span", { class: "kind" }, kind),
    html("span", {}, ...typeset(problem.message), problem.help && html("small", {}, ...typeset(problem.help))),
    html("span", { class: "place" }, `${baseName(problem.file)}:${problem.line}`),
  ];
  return html(
    "li",
    { class: kind },
    button({}, () => goToProblem(problem), ...parts),
  );
}

function draw() {
  const [[kind, message], { diagnostics, error }] = [health(), grammar.status];
  fill(byId("health"), { class: kind }, ...typeset(message));
  fill(
    byId("problems"),
    {},
    error && html("li", { class: "error" }, html("p", {}, error)),
    ...diagnostics.map(problemItem),
  );
  byId("problems").hidden = !error && diagnostics.length === 0;
  editors.forEach((editor, file) => (editor.marks = problemsIn(file)));
  if (!current && grammar.files.length > 0) openFile(grammar.files[0]);
  else drawFiles();
}

export function startDesk() {
  grammar.addEventListener("change", draw);
  chooser.addEventListener("change", () => openFile(grammar.files[Number(chooser.value)]));
  addEventListener("beforeunload", (event) => {
    if (grammar.files.some((file) => file.aside || isEdited(file))) event.preventDefault();
  });
}
