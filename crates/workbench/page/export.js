// Taking a reading or a forest out of the page.

import { download, fill, picture, svg, toast } from "./dom.js";

/** @param {string} text @param {string} what @param {string} fileName For where the clipboard is closed to the page. */
export async function copy(text, what, fileName) {
  try {
    await navigator.clipboard.writeText(text);
    toast(`Copied ${what}`);
  } catch {
    download(fileName, text, "text/plain");
    toast(`The clipboard is not available, so this is saved as ${fileName}`);
  }
}

/** Saves pictures side by side as one, leaving out any that is blank. @param {string} name @param {string[]} sources */
export function saveSvg(name, sources) {
  const pictures = sources.map(picture).filter((own) => own.querySelector("text"));
  let [width, height] = [0, 0];
  for (const own of pictures) {
    fill(own, { x: width }).removeAttribute("style");
    width += Number(own.getAttribute("width"));
    height = Math.max(height, Number(own.getAttribute("height")));
  }
  const whole = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` }, ...pictures);
  download(name, new XMLSerializer().serializeToString(whole), "image/svg+xml");
}
