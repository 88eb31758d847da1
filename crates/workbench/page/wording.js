// Counts, paths and messages, as the page words them.

import { html } from "./dom.js";

/** @param {string} count */
export const isFinite = (count) => /^\d+$/.test(count);

/** @param {string} count */
export const amount = (count) => (isFinite(count) ? BigInt(count).toLocaleString("en") : "infinitely many");

/** @param {string | number} count @param {string} noun */
export const counted = (count, noun) => `${amount(String(count))} ${noun}${String(count) === "1" ? "" : "s"}`;

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} path */
export const baseName = (path) => path.replace(/^.*[\\/]/, "");

/** The last two folders of a path. @param {string} path */
export const folder = (path) => path.split(/[\\/]/).slice(0, -1).slice(-2).join("/");

/**
 * Sets a message of the server's, in which words stand in double quotes and code in backquotes.
 *
 * @param {string} message
 */
export function typeset(message) {
  return message.split(/(`[^`]+`|(?<!\S)"[^"\s][^"]*")/).map((part, at) => {
    if (at % 2 === 0) return part;
    return html(part.startsWith("`") ? "code" : "q", {}, part.slice(1, -1));
  });
}
