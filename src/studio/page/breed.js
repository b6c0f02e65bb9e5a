// Breed: twelve terrains, of which one or two become the parents of the next twelve.

import { call, draw, view } from "./api.js";
import { cardGrid, historyControls, pressShortcut, toggled, whileBusy } from "./card.js";
import { box, button, coalesced, el, hint } from "./dom.js";
import { control, project, save } from "./project.js";

/** @typedef {import("./api.js").Mesh} Mesh */

const SIDE = 100;
const history = project.breeding;
const current = () => history.steps[history.at];

const kind = control("kind", "", "formula", startAfresh, ["formula:Formulas", "map:Map programs"]);
const breedButton = button("Breed", breedChosen, { className: "primary", title: "Breed (Enter)" });
const advice = hint();
const grid = cardGrid((index) => {
  current().chosen = toggled(current().chosen, index);
  save();
  showChoice();
});
const load = coalesced(async () => {
  const litter = current();
  show(litter, await Promise.all(litter.programs.map((program) => view({ program, seed: litter.seed }, SIDE))));
});
const past = historyControls(history, load);
const keys = hint(
  "1–9 0 - = choose  ·  arrows move  ·  Enter breed  ·  I inspect  ·  F save  ·  Z undo  ·  Y redo  ·  N new",
);
keys.classList.add("keys");
const fresh = button("New population", startAfresh, { title: "New population (N)" });
const root = el("section", {}, box("bar", breedButton, advice, ...past.elements, kind.root, fresh), grid.root, keys);

function showChoice() {
  const { chosen } = current();
  grid.mark(chosen);
  breedButton.disabled = chosen.length === 0;
  breedButton.textContent = ["Breed", "Mutate", "Cross"][chosen.length];
  advice.textContent = ["Pick one parent to mutate, or two to cross.", "Pick a second parent to cross them.", ""][
    chosen.length
  ];
}

/** @param {import("./project.js").Litter} litter @param {Mesh[]} meshes */
function show(litter, meshes) {
  if (litter !== current()) return;
  const cards = litter.programs.map((program, index) => ({
    subject: { program, seed: litter.seed },
    mesh: meshes[index],
    label: `${index + 1}${index < litter.parents ? " · parent" : ""}`,
    name: `Generation ${history.at + 1}, no. ${index + 1}`,
  }));
  grid.show(cards);
  past.update();
  showChoice();
}

/** @param {string} kind @param {string[]} parents @param {number} seed @param {number | null} from */
function breed(kind, parents, seed, from) {
  return whileBusy(root, async () => {
    /** @type {{program: string, mesh: Mesh}[]} */
    const members = await call("breed", { kind, parents, seed, draw: draw() });
    const programs = members.map((member) => member.program);
    past.add({ kind, programs, seed, parents: parents.length, from, chosen: [] });
    show(
      current(),
      members.map((member) => member.mesh),
    );
  });
}

function startAfresh() {
  return breed(kind.text(), [], 1, null);
}

function breedChosen() {
  const { kind, programs, chosen, seed } = current();
  return breed(
    kind,
    chosen.map((index) => programs[index]),
    seed,
    history.at,
  );
}

/** Opens this screen on the children of one program. @param {{program: string, seed: number}} subject @param {Mesh} mesh */
export async function breedFrom({ program, seed }, mesh) {
  await breed(mesh.isSeeded ? "map" : "formula", [program], seed, null);
  location.hash = "breed";
}

/** @type {import("./dom.js").Screen} */
export const breedScreen = {
  root,
  enter: () => (current() ? load() : startAfresh()),
  onKey: (event) => pressShortcut(event, { enter: breedButton, n: fresh }) || past.onKey(event) || grid.onKey(event),
};
