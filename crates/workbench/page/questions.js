// The yes/no questions that tell readings apart, and the answers so far.

import { placeLink } from "./desk.js";
import { button, byId, enable, html } from "./dom.js";
import { grammar } from "./grammar.js";
import { amount, counted, typeset } from "./wording.js";

/** @import { Question } from "./types.js" */

/** @typedef {{ number: number, yes: boolean, text: string }} Answer */

/** Sets a question, with a link for each place in the grammar that it names. @param {string} text */
const asked = (text) =>
  text.split(/(?<=\()([^()"]+:\d+)/).flatMap((part) => {
    const [, name, line] = part.match(/^(.+):(\d+)$/) ?? [];
    return grammar.named(name) ? [placeLink(name, Number(line))] : typeset(part);
  });

/** @param {Question[]} questions @param {Answer[]} answers @param {(number: number, yes: boolean) => void} onAnswer */
export function drawQuestions(questions, answers, onAnswer) {
  const list = byId("questions");
  const hadFocus = list.contains(document.activeElement);
  const answered = answers.map(({ text, yes }) =>
    html("li", { class: "answered" }, html("span", {}, ...asked(text)), html("b", {}, yes ? "Yes" : "No")),
  );
  const open = questions.map((question, number) => {
    const id = `question-${number}`;
    const choices = [true, false].map((yes) => {
      const [word, left] = yes ? ["Yes", question.yes] : ["No", question.no];
      const attributes = { "aria-describedby": id, title: `Leaves ${counted(left, "reading")}` };
      return button(attributes, () => onAnswer(number, yes), `${word} `, html("small", {}, amount(left)));
    });
    return html("li", {}, html("span", { id }, ...asked(question.text)), ...choices);
  });
  list.replaceChildren(...answered, ...open);
  list.scrollTop = answered.at(-1)?.offsetTop ?? 0;
  enable("undo", answers.length > 0);
  if (hadFocus) ([...list.querySelectorAll("button")].find((own) => !own.matches(".place")) ?? byId("undo")).focus();
}
