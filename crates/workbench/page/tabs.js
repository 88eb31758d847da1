// The tabs that choose a view.

import { byId, fill } from "./dom.js";

export const VIEWS = /** @type {const} */ (["reading", "forest", "stack", "bracketing"]);

/** @typedef {typeof VIEWS[number]} View */

/** @param {View} chosen */
export function markTab(chosen) {
  const hadFocus = byId("tabs").contains(document.activeElement);
  for (const view of VIEWS) {
    fill(byId(`tab-${view}`), { "aria-selected": String(view === chosen), tabindex: view === chosen ? 0 : -1 });
  }
  // The panel that had the focus is about to be hidden.
  if (hadFocus || byId("views").contains(document.activeElement)) byId(`tab-${chosen}`).focus();
}

/** @param {View | "blank"} shown */
export function showPanel(shown) {
  for (const id of [...VIEWS, "blank"]) byId(id).hidden = id !== shown;
}

/** @param {(view: View) => void} choose */
export function startTabs(choose) {
  VIEWS.forEach((view, at) => {
    const tab = byId(`tab-${view}`);
    tab.addEventListener("click", () => choose(view));
    tab.addEventListener("keydown", (event) => {
      const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      choose(VIEWS[(to + VIEWS.length) % VIEWS.length]);
    });
  });
}
