// Making and finding elements. Strings only ever become text nodes, so no word can turn into markup.

/** @typedef {Node | string | false | null} Child */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element @param {Attributes} attributes @param {Child[]} children
 */
export function fill(element, attributes, ...children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (children.length > 0) element.replaceChildren(...children.filter((child) => child !== false && child !== null));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Attributes} attributes @param {Child[]} children
 */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, ...children);

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag @param {Attributes} attributes @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, ...children);

/** @param {Attributes} attributes @param {() => void} action @param {Child[]} children */
export function button(attributes, action, ...children) {
  const element = html("button", attributes, ...children);
  element.addEventListener("click", action);
  return element;
}

/**
 * @template {HTMLElement} E
 * @param {string} id @param {new () => E} kind
 */
export function typed(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} #${id}`);
}

/** @param {string} id */
export const byId = (id) => typed(id, HTMLElement);

/** @param {string} id @param {() => void} action */
export const onClick = (id, action) => byId(id).addEventListener("click", action);

/**
 * Marks a button as unavailable. Unlike `disabled`, this lets it keep the focus.
 *
 * @param {string} id @param {boolean} isEnabled
 */
export const enable = (id, isEnabled) => byId(id).setAttribute("aria-disabled", String(!isEnabled));

/** Reads one of the server's pictures. @param {string} source */
export function picture(source) {
  const root = document.importNode(new DOMParser().parseFromString(source, "image/svg+xml").documentElement, true);
  if (!(root instanceof SVGSVGElement)) throw new Error("a picture is not SVG");
  root.style.setProperty("--width", `${root.getAttribute("width")}px`);
  root.style.setProperty("--aspect", String(root.viewBox.baseVal.width / root.viewBox.baseVal.height));
  return root;
}

/** Offers text as a file. @param {string} name @param {string} text @param {string} type */
export function download(name, text, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

let toastTimer = 0;

/** Says briefly that something was done. @param {string} message */
export function toast(message) {
  byId("toast").textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), 5000);
}
