// Draws the stack as a graph. Its vertices lie between the words, and an edge that several rules share is drawn once.

import { svg } from "./dom.js";

/** @import { Row, Trace } from "./types.js" */

/** @typedef {{ name: string, start: number, end: number }} Span */
/** @typedef {Span & { kind: string, lane: number }} Edge */

const [MARGIN, WORDS, SPINE, LANE, RADIUS, BEND] = [30, 26, 60, 32, 11, 26];

/** About how wide a label is. @param {string} text @param {number} size */
const widthOf = (text, size) => [...text].reduce((sum, own) => sum + (own > "\u2e7f" ? 1 : 0.64) * size, 0);

/** @param {Span} span */
export const keyOf = ({ name, start, end }) => `${start} ${end} ${name}`;

/** @param {Row} row @returns {Span[]} */
export const spansOf = ({ start, daughters }) =>
  daughters.map(([name, end], at) => ({ name, start: at === 0 ? start : daughters[at - 1][1], end }));

/**
 * A parse that accepts ends with its root. In place of any other empty stack stands the last one before it, which is
 * dead if the parse ends here; if not, this vertex is inside a word.
 *
 * @param {Trace} trace @param {number} at @returns {[Span, string][]} Each span, with its kind.
 */
function spansAt({ steps, accepts }, at) {
  const { stack, reduces, dropped } = steps[at];
  if (accepts && at === steps.length - 1) {
    const root = reduces.findLast((row) => row.start === 0);
    if (!root) return [];
    return [{ name: root.mother, start: 0, end: at }, ...spansOf(root)].map((span, number) => [
      span,
      number ? "held" : "top",
    ]);
  }
  if (stack.length > 0) return stack.flatMap(spansOf).map((span) => [span, span.end === at ? "top" : "held"]);
  const last = steps.slice(0, at).findLast((step) => step.stack.length > 0)?.stack ?? [];
  if (at < steps.length - 1) return last.flatMap(spansOf).map((span) => [span, "held"]);
  return [...last, ...dropped].flatMap(spansOf).map((span) => [span, "dead"]);
}

/** Each edge takes the first lane that is free, the shortest edges first. @param {Trace} trace @param {number} at */
function edgesAt(trace, at) {
  const spans = [...new Map(spansAt(trace, at).map((own) => [keyOf(own[0]), own])).values()];
  /** @type {Edge[]} */
  const edges = [];
  for (const [span, kind] of spans.sort(([a], [b]) => a.end - a.start - (b.end - b.start))) {
    /** @param {Edge} other */
    const overlaps = (other) =>
      (other.start < span.end && span.start < other.end) || (other.start === span.start && other.end === span.end);
    const taken = new Set(edges.filter(overlaps).map((other) => other.lane));
    // An empty daughter hangs below her vertex.
    let lane = span.start === span.end ? 1 : 0;
    while (taken.has(lane)) lane += 1;
    edges.push({ ...span, kind, lane });
  }
  return edges;
}

/** Where each vertex is. There is room for the labels of every step, so that stepping moves nothing. @param {Trace} trace */
function vertices(trace) {
  const rooms = trace.words.map((word) => Math.max(56, widthOf(word, 14) + 20));
  for (const [{ name, start, end }] of trace.steps.flatMap((_, at) => spansAt(trace, at))) {
    if (end === start + 1) rooms[start] = Math.max(rooms[start], widthOf(name, 12) + 2 * BEND + 10);
  }
  return rooms.reduce((xs, room, at) => [...xs, xs[at] + room], [MARGIN]);
}

/** @param {Edge} edge @param {number[]} xs */
function drawEdge(edge, xs) {
  const [from, to, y] = [xs[edge.start], xs[edge.end], SPINE + edge.lane * LANE];
  const [middle, width] = [(from + to) / 2, widthOf(edge.name, 12) + 12];
  const turn = Math.min(BEND, y - SPINE, (to - from) / 2);
  const d = `M${from} ${SPINE}V${y - turn}q0 ${turn} ${turn} ${turn}H${to - turn}q${turn} 0 ${turn} ${-turn}V${SPINE}`;
  const attributes = { class: `edge ${edge.kind}`, "data-key": keyOf(edge) };
  const box = svg("rect", { x: middle - width / 2, y: y - 10, width, height: 20, rx: 4 });
  return {
    line: svg("g", attributes, svg("path", { d })),
    label: svg("g", attributes, box, svg("text", { x: middle, y: y + 4 }, edge.name)),
  };
}

/** @param {Trace} trace @param {number} at How many words have been read. @param {(at: number) => void} goTo */
export function stackGraph(trace, at, goTo) {
  const [edges, xs] = [edgesAt(trace, at), vertices(trace)];
  const drawn = edges.map((edge) => drawEdge(edge, xs));
  const words = trace.words.map((word, number) => {
    const kind = number < at - 1 ? "read" : number === at - 1 ? "now" : "ahead";
    const text = svg("text", { class: `word ${kind}`, x: (xs[number] + xs[number + 1]) / 2, y: WORDS }, word);
    text.addEventListener("click", () => goTo(number + 1));
    return text;
  });
  const circles = xs.map((x, number) => {
    const isUsed = edges.some((edge) => edge.start === number || edge.end === number);
    const kind = number === at ? "now" : isUsed ? "used" : "idle";
    const circle = svg("circle", { cx: x, cy: SPINE, r: kind === "idle" ? 2 : RADIUS });
    return svg(
      "g",
      { class: `vertex ${kind}` },
      circle,
      kind !== "idle" && svg("text", { x, y: SPINE + 4 }, String(number)),
    );
  });
  const width = xs[xs.length - 1] + MARGIN;
  const height = SPINE + LANE * Math.max(0, ...edges.map((edge) => edge.lane)) + MARGIN;
  const label = edges.map(({ name, start, end }) => `${name} from ${start} to ${end}`).join(", ") || "Empty";
  const layers = [...drawn.map((edge) => edge.line), ...circles, ...drawn.map((edge) => edge.label), ...words];
  const graph = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label }, ...layers);
  graph.style.setProperty("--width", `${width}px`);
  return graph;
}
