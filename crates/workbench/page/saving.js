// Saving and reverting. Whichever version of a file gives way to another is set aside, so no text is lost.

import { Refusal } from "./api.js";
import { currentFile, discardFile, focusEditor, openFile, reopenFile } from "./desk.js";
import { button, byId, download, fill, html, onClick, toast } from "./dom.js";
import { grammar } from "./grammar.js";
import { baseName, capital, typeset } from "./wording.js";

/** @import { GrammarFile } from "./grammar.js" */

const CONFLICT = 409;
const notice = byId("notice");

/** @param {string} message @param {Record<string, () => void>} choices By their labels. */
function tell(message, choices) {
  const buttons = Object.entries({ ...choices, Dismiss: () => {} }).map(([label, action]) => {
    const choose = () => {
      notice.hidden = true;
      action();
      focusEditor();
    };
    return button({ class: label === "Dismiss" ? "quiet" : "" }, choose, label);
  });
  fill(notice, {}, html("p", {}, ...typeset(message)), html("div", {}, ...buttons)).hidden = false;
}

/** @param {GrammarFile} file */
const downloadFile = (file) => download(baseName(file.name), file.text, "text/plain");

/** @param {GrammarFile} file @param {string} message */
const tellUnsaved = (file, message) => tell(capital(message), { "Download my text": () => downloadFile(file) });

/** @param {string} message @param {GrammarFile} aside */
const tellAside = (message, aside) =>
  tell(`${message} set aside at the end of the list of files, until this tab is closed.`, {
    Show: () => openFile(aside),
  });

/** @param {GrammarFile} file */
async function revert(file) {
  const outcome = await grammar.revert(file);
  if (outcome instanceof Refusal) return tellUnsaved(file, outcome.message);
  reopenFile(file);
  if (outcome) tellAside(`\`${baseName(file.name)}\` was read again. Your edits are`, outcome);
  else toast(`Read ${baseName(file.name)} again`);
}

/** @param {GrammarFile} file */
async function overwrite(file) {
  const outcome = await grammar.overwrite(file);
  if (outcome instanceof Refusal) tellUnsaved(file, outcome.message);
  else if (outcome) tellAside(`\`${baseName(file.name)}\` is saved. The version that was on disk is`, outcome);
}

export async function save() {
  const file = currentFile();
  if (!file || file.aside) return;
  if (file.builtin) {
    return tellUnsaved(
      file,
      "a built-in grammar cannot be saved. `boscage new DIR --from NAME` makes a copy that can.",
    );
  }
  const [refusal, name] = [await grammar.save(file), baseName(file.name)];
  notice.hidden = true;
  if (!refusal) return toast(`Saved ${name}`);
  if (refusal.status !== CONFLICT) return tellUnsaved(file, refusal.message);
  tell(`\`${name}\` has changed on disk, so it was not saved. Whichever version you choose, the other is set aside.`, {
    "Take the disk’s": () => revert(file),
    "Save mine over it": () => overwrite(file),
  });
  notice.tabIndex = -1;
  notice.focus();
}

export function startSaving() {
  onClick("save", save);
  for (const [id, action] of Object.entries({ revert, download: downloadFile, discard: discardFile })) {
    onClick(id, () => {
      const file = currentFile();
      if (file) action(file);
    });
  }
}
