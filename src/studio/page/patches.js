// Patches: choose parents among stitched terrains, then lock the patches that should stay.

import { call, draw, view } from "./api.js";
import { cardGrid, historyControls, pressShortcut, toggled, whileBusy } from "./card.js";
import { box, button, coalesced, el, heading, hint } from "./dom.js";
import { control, project, save } from "./project.js";
import { drawAll } from "./renderer.js";

/** @typedef {import("./api.js").Layout} Layout */

const history = project.patches;
const current = () => history.steps[history.at];
/** @type {import("./api.js").Mesh[]} */
let meshes = [];

const across = control("across", "Patches", 4, () => startAfresh(), ["3:3 × 3", "4:4 × 4", "5:5 × 5", "6:6 × 6"]);
const overlap = control("overlap", "Overlap", 0.5, () => startAfresh(), ["0.15:Narrow", "0.5:Medium", "0.8:Wide"]);
const blend = control("blend", "Blending", "cubic", () => startAfresh(), ["cubic:Cubic", "linear:Linear"]);
const breedButton = button("Breed", breedChosen, { className: "primary", title: "Breed (Enter)" });
const fresh = button("New population", () => startAfresh(), { title: "New population (N)" });
const keep = button("Use it as a sample", () => {
  const { layout, candidates, chosen } = current();
  return addSample({
    kind: "stitched",
    across: layout.across,
    overlap: layout.overlap,
    blend: layout.blend,
    patches: candidates[chosen[0]],
  });
});
const [plan, locks, lockAdvice, sampleCount] = [el("canvas"), box("locks"), hint(), hint()];

const grid = cardGrid((index) => {
  const round = current();
  const first = round.chosen[0];
  round.chosen = toggled(round.chosen, index);
  // Locks carry over to any candidate that has the same patches in those places.
  round.locked = round.locked.filter(
    (slot) =>
      first === undefined ||
      !round.chosen.length ||
      round.candidates[round.chosen[0]][slot] === round.candidates[first][slot],
  );
  save();
  showChoice();
});
const load = coalesced(async () => {
  const round = current();
  const subjects = round.candidates.map((patches) => ({ layout: { ...round.layout, patches } }));
  const loaded = await Promise.all(subjects.map((subject) => view(subject, 160)));
  if (round !== current()) return;
  meshes = loaded;
  const name = `Patches, generation ${history.at + 1}`;
  grid.show(subjects.map((subject, index) => ({ subject, mesh: meshes[index], label: String(index + 1), name })));
  sampleCount.textContent = `Patches are cut from ${round.layout.samples.length} samples. Add a program with “Cut into patches” in Inspect.`;
  past.update();
  showChoice();
});
const past = historyControls(history, load);

function showChoice() {
  const round = current();
  const [slots, mesh] = [round.layout.across ** 2, meshes[round.chosen[0]]];
  grid.mark(round.chosen);
  breedButton.disabled = keep.disabled = !mesh;
  plan.hidden = !mesh;
  if (mesh) drawAll([{ canvas: plan, mesh, look: { isFlat: true, palette: project.controls.palette } }]);
  /** @param {unknown} _ @param {number} slot */
  const lock = (_, slot) => {
    const isLocked = round.locked.includes(slot);
    const toggle = () => {
      round.locked = isLocked ? round.locked.filter((other) => other !== slot) : [...round.locked, slot];
      save();
      showChoice();
      locks.querySelectorAll("button")[slot].focus();
    };
    return button(isLocked ? "locked" : "", toggle, {
      ariaPressed: String(isLocked),
      ariaLabel: `Lock patch ${slot + 1}`,
      disabled: !mesh,
    });
  };
  locks.style.gridTemplateColumns = `repeat(${round.layout.across}, 1fr)`;
  locks.replaceChildren(...Array.from({ length: slots }, lock));
  const free = slots - round.locked.length;
  lockAdvice.textContent = mesh
    ? `Click the patches to keep. ${free} of ${slots} are free; the fewer, the likelier each is to change.`
    : "Pick a parent first.";
}

/** @param {Layout} layout @param {number[][]} parents @param {number[]} locked @param {number | null} from */
function breed(layout, parents, locked, from) {
  return whileBusy(root, async () => {
    const candidates = await call("patches", { layout, parents, locked, draw: draw() });
    // A new project's first round only holds the samples.
    if (current().candidates.length === 0) history.steps.pop();
    past.add({ layout, candidates, from, chosen: [], locked });
    await load();
  });
}

function startAfresh(samples = current().layout.samples) {
  const cells = Math.floor((current().layout.size * overlap.number()) / (across.number() + overlap.number()));
  return breed(
    { ...current().layout, samples, across: across.number(), overlap: cells, blend: blend.text() },
    [],
    [],
    null,
  );
}

function breedChosen() {
  const { layout, candidates, chosen, locked } = current();
  return breed(
    layout,
    chosen.map((index) => candidates[index]),
    locked,
    history.at,
  );
}

/** Starts a new round with one more sample to cut from. @param {import("./api.js").Sample} sample */
export async function addSample(sample) {
  await startAfresh([...current().layout.samples, sample]);
  location.hash = "patches";
}

const panel = el(
  "aside",
  { ariaLabel: "Locks and samples" },
  ...[heading("First parent, from above"), box("board", plan, locks), lockAdvice, keep],
  ...[heading("New populations"), across.root, overlap.root, blend.root, sampleCount],
);
const bar = box(
  "bar",
  breedButton,
  hint("Pick one or two parents, then lock the patches that you like."),
  ...past.elements,
  fresh,
);
grid.root.classList.add("three");
const root = el("section", {}, bar, box("split", grid.root, panel));

/** @type {import("./dom.js").Screen} */
export const patchesScreen = {
  root,
  enter: () => (current().candidates.length > 0 ? load() : startAfresh()),
  onKey: (event) => pressShortcut(event, { enter: breedButton, n: fresh }) || past.onKey(event) || grid.onKey(event),
};
