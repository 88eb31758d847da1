// How the page is laid out and lit: the splitter, the size of pictures, and the theme.

import { byId, onClick } from "./dom.js";

const [NARROWEST, USUAL, WIDEST] = [20, 37, 70];

function startSplitter() {
  const splitter = byId("splitter");
  let share = USUAL;
  /** @param {number} percent */
  const resize = (percent) => {
    share = Math.max(NARROWEST, Math.min(WIDEST, percent));
    byId("bench").style.setProperty("--share", `${share}%`);
    splitter.setAttribute("aria-valuenow", String(Math.round(share)));
    localStorage.setItem("share", String(share));
  };
  resize(Number(localStorage.getItem("share")) || USUAL);
  splitter.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    splitter.setPointerCapture(event.pointerId);
  });
  splitter.addEventListener("pointermove", (event) => {
    if (splitter.hasPointerCapture(event.pointerId)) resize((100 * event.clientX) / innerWidth);
  });
  splitter.addEventListener("keydown", (event) => {
    const to = { ArrowLeft: share - 3, ArrowRight: share + 3, Home: NARROWEST, End: WIDEST }[event.key];
    if (to !== undefined) resize(to);
  });
}

/** The page follows the system's theme, unless the user has chosen the other. */
function startTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const usual = () => (system.matches ? "dark" : "light");
  const other = () => ((localStorage.getItem("theme") ?? usual()) === "dark" ? "light" : "dark");
  const apply = () => {
    document.documentElement.style.colorScheme = localStorage.getItem("theme") ?? "";
    byId("theme").textContent = other() === "dark" ? "Dark theme" : "Light theme";
  };
  onClick("theme", () => {
    if (other() === usual()) localStorage.removeItem("theme");
    else localStorage.setItem("theme", other());
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}

export function startFrame() {
  startSplitter();
  startTheme();
  onClick("zoom", () => byId("zoom").setAttribute("aria-pressed", String(byId("views").classList.toggle("full-size"))));
}
