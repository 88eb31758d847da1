// A text area whose own text is invisible, over a coloured copy of just the lines that are in view.

import { byId, html } from "./dom.js";
import { extension, notationOf } from "./syntax.js";
import { baseName, typeset } from "./wording.js";

/** @import { GrammarFile } from "./grammar.js" */
/** @import { Token } from "./syntax.js" */
/** @import { Diagnostic } from "./types.js" */

/** The height of a line in pixels, as in editor.css. */
const LINE = 20;
/** A longer line is left uncoloured. */
const LONGEST_COLOURED = 2000;

const [frame, paint, gutter] = [byId("editor"), byId("paint"), byId("gutter")];

/** Each file has an editor of its own, which keeps its caret, its scrolling and its undo history. */
export class Editor {
  /** @type {string[]} */
  #lines = [];
  /** Whether each line starts inside a comment, as far as that has been worked out. */
  #inComment = [false];
  /** @type {Diagnostic[]} */
  #marks = [];
  /** The first and last line of the rule that is shown. */
  #lit = [0, 0];
  #area;
  #notation;
  #extension;
  #tabSize;

  /** @param {GrammarFile} file @param {(text: string) => void} onEdit */
  constructor(file, onEdit) {
    this.#notation = notationOf(file.name);
    this.#extension = extension(file.name);
    this.#tabSize = this.#extension === "tsv" ? columnWidth(file.text) : 8;
    const label = `Text of ${baseName(file.name)}`;
    const area = html("textarea", { "aria-label": label, wrap: "off", spellcheck: "false", autocapitalize: "off" });
    this.#area = area;
    area.readOnly = Boolean(file.aside);
    area.addEventListener("scroll", () => this.#draw());
    for (const type of ["keyup", "click"]) area.addEventListener(type, () => this.#marks.length > 0 && this.#draw());
    area.addEventListener("keydown", (event) => this.#onKey(event));
    area.addEventListener("input", () => {
      this.#read();
      onEdit(area.value);
    });
    new ResizeObserver(() => this.#draw()).observe(area);
    frame.append(area);
    this.text = file.text;
    area.setSelectionRange(0, 0);
  }

  /** @param {string} text */
  set text(text) {
    this.#area.value = text;
    this.#read();
  }

  /** @param {Diagnostic[]} marks */
  set marks(marks) {
    this.#marks = marks;
    this.#area.setAttribute("aria-invalid", String(marks.some((mark) => mark.error)));
    this.#draw();
  }

  show() {
    for (const area of frame.querySelectorAll("textarea")) area.classList.toggle("away", area !== this.#area);
    frame.style.tabSize = String(this.#tabSize);
    this.#draw();
  }

  focus() {
    this.#area.focus({ preventScroll: true });
  }

  remove() {
    this.#area.remove();
  }

  /** Puts the caret at a place, and brings that into view. @param {number} line @param {number} column */
  goTo(line, column) {
    const area = this.#area;
    const before = [...(this.#lines[line - 1] ?? "")].slice(0, column - 1).join("");
    const offset = this.#lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, before.length);
    area.setSelectionRange(offset, offset);
    const top = (line - 1) * LINE;
    if (top < area.scrollTop || top > area.scrollTop + area.clientHeight * 0.7) {
      area.scrollTop = top - Math.floor(area.clientHeight / 4 / LINE) * LINE;
    }
    area.scrollLeft = 0;
    this.#draw();
    const mark = column > 1 && paint.querySelector(`[data-line="${line}"] mark`);
    if (mark) area.scrollLeft = mark.getBoundingClientRect().left - area.getBoundingClientRect().right + 4 * LINE;
  }

  /** Lights the rule or entry that starts on a line, or with 0 none. @param {number} line */
  light(line) {
    let last = line;
    const goesOn = () => /^\s+\S/.test(this.#lines[last] ?? "") && !/\.\s*("[^"]*"\s*)?$/.test(this.#lines[last - 1]);
    while (line > 0 && goesOn()) last += 1;
    this.#lit = [line, last];
    this.#draw();
  }

  /** An edit moves the text from under the marks, so they go until the server has placed them again. */
  #read() {
    this.#lines = this.#area.value.split("\n");
    [this.#inComment, this.#marks, this.#lit] = [[false], [], [0, 0]];
    this.#draw();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.isComposing || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
    const { value, selectionStart, readOnly } = this.#area;
    const line = value.slice(value.slice(0, selectionStart).lastIndexOf("\n") + 1, selectionStart);
    const indent = line.match(/^ +/)?.[0];
    const text =
      event.key === "Enter" ? indent && `\n${indent}` : event.key === "Tab" && this.#extension === "tsv" && "\t";
    // No other way of inserting text keeps the undo history.
    if (text && !readOnly && document.execCommand("insertText", false, text)) event.preventDefault();
  }

  #draw() {
    const area = this.#area;
    if (area.classList.contains("away") || !area.isConnected) return;
    const first = Math.max(0, Math.floor(area.scrollTop / LINE) - 1);
    const end = Math.min(this.#lines.length, first + Math.ceil(area.clientHeight / LINE) + 3);
    for (let at = this.#inComment.length; at < end; at += 1) {
      this.#inComment.push(this.#notation.endsInComment(this.#lines[at - 1], this.#inComment[at - 1]));
    }
    const rows = this.#lines.slice(first, end).map((text, at) => this.#row(text, first + at + 1));
    paint.replaceChildren(...rows);
    gutter.replaceChildren(...rows.map((row) => html("div", { class: row.className }, row.dataset.line ?? "")));
    frame.style.setProperty("--digits", String(Math.max(2, String(this.#lines.length).length)));
    frame.style.setProperty("--room", `${area.clientWidth}px`);
    frame.style.setProperty("--down", `${first * LINE - area.scrollTop}px`);
    frame.style.setProperty("--across", `${-area.scrollLeft}px`);
  }

  /** @param {string} text @param {number} line */
  #row(text, line) {
    const marks = this.#marks.filter((mark) => mark.line === line);
    /** @type {Token[]} */
    const tokens =
      text.length > LONGEST_COLOURED ? [["plain", text]] : this.#notation.tokens(text, this.#inComment[line - 1]);
    const row = html(
      "div",
      { "data-line": line },
      ...(marks.length > 0 ? underlined(tokens, marks) : tokens.map(coloured)),
    );
    row.classList.toggle("lit", this.#lit[0] <= line && line <= this.#lit[1]);
    if (marks.length > 0) {
      row.classList.add(marks[0].error ? "error" : "warning");
      const hasCaret = this.#area.value.slice(0, this.#area.selectionStart).split("\n").length === line;
      row.append(html("span", { class: hasCaret ? "message open" : "message" }, ...typeset(marks[0].message)));
    }
    return row;
  }
}

/** A width that lines up the columns of a table, unless a cell is very long. @param {string} text */
const columnWidth = (text) =>
  (text.match(/[^\t\n]{1,17}(?=\t)/g) ?? []).reduce((width, cell) => Math.max(width, cell.length + 1), 10);

/** @param {Token} token */
const coloured = ([kind, text]) => (kind === "plain" ? text : html("span", { class: kind }, text));

/** Splits the tokens of a line where marks start and end. @param {Token[]} tokens @param {Diagnostic[]} marks */
function underlined(tokens, marks) {
  /** @type {{ token: Token, isMarked: boolean }[]} */
  const runs = [];
  let column = 0;
  // The space takes a mark that is at the end of the line.
  for (const [kind, text] of [...tokens, ["plain", " "]]) {
    for (const character of text) {
      column += 1;
      const isMarked = marks.some((mark) => mark.column <= column && column < mark.column + Math.max(1, mark.length));
      const last = runs.at(-1);
      if (last?.token[0] === kind && last.isMarked === isMarked) last.token[1] += character;
      else runs.push({ token: [kind, character], isMarked });
    }
  }
  return runs.map(({ token, isMarked }) => (isMarked ? html("mark", {}, coloured(token)) : coloured(token)));
}
