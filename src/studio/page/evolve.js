// Evolve: set a goal, and watch the automatic search reach it.

import { call } from "./api.js";
import { breedFrom } from "./breed.js";
import { box, button, coalesced, el, heading, hint, stats } from "./dom.js";
import { control, inspect, project, save, star } from "./project.js";
import { Viewer } from "./viewer.js";

/** @typedef {{running: boolean, fitness: number[], program: string | null, seconds: number, misses: string[]}} Progress */

const POLL_MS = 120;
const unused = () => {};
const settings = {
  slope: control("slope", "Steepest slope, %", 27, unused),
  accessible: control("accessible", "Accessible, %", 75, unused),
  edges: control("edges", "Edges, %", 8, unused),
  min_relief: control("minRelief", "Least relief", 1, unused),
  hold_at: control("holdAt", "Holds at size", 512, unused, ["0:Any", "256", "512", "1024"]),
  seed: control("seed", "Seed", 1, unused),
};
const terminals = control("terminals", "Made of", "T4", unused, [
  "T4:Landforms (T4)",
  "T1:Noise (T1)",
  "T2:X and Y (T2)",
  "T3:Both (T3)",
]);
const startButton = button("Start", start, { className: "primary" });
const stopButton = button("Stop", () => call("search/stop", {}), { disabled: true });
const [chart, figures, actions, verdict] = [
  el("canvas", { className: "chart", ariaLabel: "Best fitness by generation" }),
  box("stats"),
  box("row"),
  hint(),
];

/** @type {Viewer} */
const viewer = new Viewer(
  () => ({ size: 256 }),
  (mesh) => {
    const subject = viewer.subject;
    if (!mesh || !subject || !("program" in subject)) return;
    const breed = button("Breed on", () => breedFrom(subject, mesh));
    actions.replaceChildren(
      breed,
      button("Inspect", () => inspect(subject)),
      star(subject, `Evolved, seed ${settings.seed.text()}`),
    );
  },
);

/** On a logarithmic scale, with 0 at the bottom. @param {number[]} fitness */
function plot(fitness) {
  const [width, height] = ([chart.width, chart.height] = [2 * chart.clientWidth, 2 * chart.clientHeight]);
  const pen = chart.getContext("2d");
  if (!pen) return;
  [pen.strokeStyle, pen.lineWidth, pen.lineJoin] = ["#8fc77a", 4, "round"];
  [fitness[0], ...fitness].forEach((value, index) => {
    pen.lineTo(12 + ((width - 24) * index) / fitness.length, 12 + (height - 24) * Math.min(1, -Math.log10(value) / 4));
  });
  pen.stroke();
}

const watch = coalesced(async () => {
  /** @type {Progress} */
  const { running, fitness, program, seconds, misses } = await call("search");
  [startButton.disabled, stopButton.disabled] = [running, !running];
  if (running) setTimeout(watch, POLL_MS);
  plot(fitness);
  const best = fitness.at(-1);
  figures.replaceChildren(
    ...stats([
      [best === undefined ? "–" : String(Number(best.toPrecision(3))), "best fitness"],
      [best === undefined ? "–" : String(fitness.length - 1), `generation, ${seconds.toFixed(1)} s`],
    ]),
  );
  const outcome = misses.length > 0 ? `The best so far falls short: ${misses.join("; ")}.` : "The goal is met.";
  verdict.textContent = running ? "Searching…" : program ? outcome : "Each seed finds another terrain.";
  if (program && JSON.stringify(project.evolved) !== JSON.stringify({ program, seed: 1 })) {
    project.evolved = { program, seed: 1 };
    save();
  }
  if (!project.evolved) viewer.caption.textContent = "Set a goal, and press Start.";
  else if (project.evolved !== viewer.subject) viewer.show(project.evolved);
});

async function start() {
  const numbers = Object.entries(settings).map(([name, setting]) => [name, setting.number()]);
  await call("search", { ...Object.fromEntries(numbers), terminals: terminals.text() });
  await watch();
}

const panel = el(
  "aside",
  {},
  ...[heading("Goal"), ...Object.values(settings).map((setting) => setting.root), terminals.root],
  ...[box("row", startButton, stopButton), heading("Progress"), chart, figures, verdict, actions],
);

/** @type {import("./dom.js").Screen} */
export const evolveScreen = { root: el("section", {}, box("split", viewer.root, panel)), enter: watch };
