// Edit: a program as text, sampled as it is typed.

import { Refusal } from "./api.js";
import { breedFrom } from "./breed.js";
import { box, button, el, heading, hint, messageOf } from "./dom.js";
import { inspect, project, save, star } from "./project.js";
import { Viewer } from "./viewer.js";

const input = el("textarea", { spellcheck: false, autocapitalize: "off", ariaLabel: "The program" });
// A text area cannot be styled in parts, so the underlines are drawn on an invisible copy behind it.
const backdrop = el("pre", { ariaHidden: "true" });
const problems = el("ul", { className: "problems", ariaLive: "polite" });
const actions = box("row");

const viewer = new Viewer(
  () => ({ size: 192 }),
  (mesh, error) => {
    const diagnostics = error instanceof Refusal ? error.diagnostics : [];
    underline(diagnostics);
    const found = diagnostics.map(({ message, hint }) => (hint ? `${message}: ${hint}` : message));
    const lines = mesh ? [`${mesh.nodes} nodes`, ...mesh.warnings] : found.length > 0 ? found : [messageOf(error)];
    problems.replaceChildren(...lines.slice(0, 8).map((line) => el("li", { className: mesh ? "hint" : "bad" }, line)));
    actions.querySelectorAll("button").forEach((action) => (action.disabled = true));
    if (!mesh) return;
    const subject = { program: input.value, seed: 1 };
    const breed = button("Breed from it", () => breedFrom(subject, mesh));
    actions.replaceChildren(
      button("Inspect", () => inspect(subject)),
      breed,
      star(subject, mesh.text?.slice(0, 60) ?? ""),
    );
  },
);

/** @param {import("./api.js").Diagnostic[]} diagnostics */
function underline(diagnostics) {
  const bytes = new TextEncoder().encode(`${input.value} `);
  /** @param {number} start @param {number} [end] */
  const part = (start, end) => new TextDecoder().decode(bytes.subarray(start, end));
  let done = 0;
  backdrop.replaceChildren();
  for (const { start, end } of diagnostics) {
    if (start < done) continue;
    backdrop.append(part(done, start), el("mark", {}, part(start, end)));
    done = end;
  }
  backdrop.append(part(done));
  backdrop.scrollTop = input.scrollTop;
}

input.onscroll = () => (backdrop.scrollTop = input.scrollTop);
input.oninput = () => {
  project.draft = input.value;
  save();
  underline([]);
  viewer.show({ program: input.value, seed: 1 }, true);
};

const help = [
  "Formulas: x, y, + - * / ^, sin, cos, tan, atan, exp, myLog, mySqrt, abs, min, max, floor, myMod, ifLess(a, b, then, else).",
  "Noise: myNoise, valueNoise, linearNoise and cellNoise of (x, y); fbm and ridged of (x, y, roughness).",
  "Whole maps: fftGen(2), gauss(0.7), sphere(0.5), plane(1), step(1), rand, diamondSquare(0.5), island(), smooth(h), FFT(h), gradientX(h), gradientY(h).",
];
const panel = el(
  "aside",
  { className: "wide" },
  heading("Program"),
  box("editor", backdrop, input),
  problems,
  actions,
  ...help.map(hint),
);

/** @type {import("./dom.js").Screen} */
export const editScreen = {
  root: el("section", {}, box("split", panel, viewer.root)),
  enter() {
    input.value = project.draft;
    return viewer.show({ program: project.draft, seed: 1 });
  },
};
