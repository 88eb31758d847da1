// The reasons why a sentence, or a bracketing of it, has no reading.

import { Refusal } from "./api.js";
import { placeLink } from "./desk.js";
import { html } from "./dom.js";
import { capital, typeset } from "./wording.js";

/** @import { Explanation, Note } from "./types.js" */

/** @param {Note} note */
const noteItem = ({ message, file, line }) =>
  html("li", {}, html("span", {}, ...typeset(message)), file !== null && line !== null && placeLink(file, line));

/** @param {Explanation | Refusal} explanation */
export function explained(explanation) {
  if (explanation instanceof Refusal)
    return [html("p", { class: "refusal" }, ...typeset(capital(explanation.message)))];
  const reasons = explanation.reasons.map(({ kind, message, notes }) =>
    html(
      "li",
      {},
      html("span", { class: "label" }, kind.replaceAll("-", " ")),
      html("h3", {}, ...typeset(message)),
      html("ul", {}, ...notes.map(noteItem)),
    ),
  );
  const order = reasons.length > 1 && " The likeliest reason comes first.";
  return [
    html("p", { class: "summary" }, ...typeset(explanation.summary), order),
    html("ol", { class: "reasons" }, ...reasons),
  ];
}
