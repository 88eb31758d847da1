// The grammar's files, kept in step with the server's drafts of them.

import { Refusal, ask, latest } from "./api.js";

/** @import { Status } from "./types.js" */

/**
 * @typedef {object} GrammarFile
 * @property {string} name
 * @property {string} text What is in the editor.
 * @property {string | null} sent What the server has, if that is known.
 * @property {string | null} saved What is on disk, if that is known.
 * @property {string} [version] Names the saved text that the edits were made from.
 * @property {boolean} builtin
 * @property {string} [aside] For a version that was set aside, whose it was. The server does not have these.
 */

const PAUSE = 300;
const ASIDE_KEY = "set aside";

/** Fires `change` when the files or the status change, and `load` when the server has loaded a new version. */
class Grammar extends EventTarget {
  /** The server's files in its order, and then the versions that were set aside. @type {GrammarFile[]} */
  files = [];
  /** @type {Status} */
  status = { loaded: false, running: false, diagnostics: [], error: null };
  /** Why the last edit did not reach the parser. @type {Refusal | null} */
  refusal = null;
  /** @type {Promise<unknown>} */
  #turn = Promise.resolve();
  #sendSoon = latest(() => this.#inTurn(() => this.#send()));

  async open() {
    const project = await ask("grammar");
    if (project instanceof Refusal) return this.#report(project);
    this.files = project.files.map((file) => ({ ...file, sent: file.text, saved: file.saved ? file.text : null }));
    this.files.push(...JSON.parse(sessionStorage.getItem(ASIDE_KEY) ?? "[]"));
    this.#report(project.status);
    this.#announce(project.status);
  }

  /** @param {string} name */
  named(name) {
    return this.files.find((file) => file.name === name);
  }

  /** @param {GrammarFile} file @param {string} text */
  edit(file, text) {
    file.text = text;
    this.#sendSoon(PAUSE);
  }

  /** @param {GrammarFile} file @returns {Promise<Refusal | null>} */
  save(file) {
    return this.#inTurn(() => this.#save(file));
  }

  /** Takes the version on disk, and sets any edits aside. @param {GrammarFile} file */
  revert(file) {
    return this.#inTurn(async () => {
      const disk = await this.#read(file);
      if (disk instanceof Refusal) return disk;
      const aside = disk.wasEdited && file.text !== disk.text ? this.#setAside(file, file.text, "your edits") : null;
      file.text = disk.text;
      this.#report(disk.status);
      return aside;
    });
  }

  /** Saves over the version on disk, and sets that aside. @param {GrammarFile} file */
  overwrite(file) {
    return this.#inTurn(async () => {
      const disk = await this.#read(file);
      if (disk instanceof Refusal) return disk;
      const aside = file.text === disk.text ? null : this.#setAside(file, disk.text, "from disk");
      return (await this.#save(file)) ?? aside;
    });
  }

  /** @param {GrammarFile} aside */
  discard(aside) {
    this.files = this.files.filter((file) => file !== aside);
    this.#storeAside();
  }

  /**
   * Changes take turns, so that the server sees them in the order that they were made.
   *
   * @template T
   * @param {() => Promise<T>} job
   */
  #inTurn(job) {
    return (this.#turn = this.#turn.then(job, job));
  }

  async #send() {
    const unsent = () => this.files.filter((file) => file.text !== file.sent);
    for (const file of unsent()) {
      const { text } = file;
      const status = await ask("edit", { file: this.files.indexOf(file), text });
      file.sent = status instanceof Refusal ? null : text;
      // The places in a status are wrong for text that was typed since.
      if (status instanceof Refusal || unsent().length === 0) this.#report(status);
      this.#announce(status);
    }
  }

  /** @param {GrammarFile} file */
  async #save(file) {
    await this.#send();
    const { text, sent } = file;
    const status = await ask("save", { file: this.files.indexOf(file), text, version: file.version });
    // Even a refused save may have changed the server's draft.
    if (text !== sent) file.sent = null;
    if (status instanceof Refusal) return status;
    [file.saved, file.version] = [text, status.version];
    this.dispatchEvent(new Event("change"));
    return null;
  }

  /** @param {GrammarFile} file */
  async #read(file) {
    const number = this.files.indexOf(file);
    const project = await ask("revert", { file: number });
    if (project instanceof Refusal) return project;
    const [{ text, version }, wasEdited] = [project.files[number], file.text !== file.saved];
    file.sent = file.saved = text;
    file.version = version;
    this.#announce(project.status);
    return { text, wasEdited, status: project.status };
  }

  /** @param {GrammarFile} file @param {string} text @param {string} whose */
  #setAside({ name }, text, whose) {
    const time = new Date().toLocaleTimeString("en-GB");
    /** @type {GrammarFile} */
    const aside = { name, text, sent: text, saved: text, builtin: false, aside: `${whose}, ${time}` };
    this.files.push(aside);
    this.#storeAside();
    return aside;
  }

  #storeAside() {
    try {
      sessionStorage.setItem(ASIDE_KEY, JSON.stringify(this.files.filter((file) => file.aside)));
    } catch {
      // Text over the browser's quota stays in memory, and the page warns before it is closed.
    }
  }

  /** @param {Status | Refusal} outcome */
  #report(outcome) {
    this.refusal = outcome instanceof Refusal ? outcome : null;
    if (!(outcome instanceof Refusal)) this.status = outcome;
    this.dispatchEvent(new Event("change"));
  }

  /** @param {Status | Refusal} outcome */
  #announce(outcome) {
    if (!(outcome instanceof Refusal) && outcome.loaded) this.dispatchEvent(new Event("load"));
  }
}

export const grammar = new Grammar();
