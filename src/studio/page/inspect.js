// Inspect: one terrain up close, with its score, its siblings and its downloads.

import { request, view } from "./api.js";
import { breedFrom } from "./breed.js";
import { cardGrid } from "./card.js";
import { box, button, el, heading, hint, stats } from "./dom.js";
import { addSample } from "./patches.js";
import { control, project, save, star } from "./project.js";
import { OVERLAYS, PALETTES } from "./renderer.js";
import { Viewer } from "./viewer.js";

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
const FORMATS = [
  ...["png:PNG (16-bit)", "r16:R16", "raw:Raw", "exr:EXR", "tif:GeoTIFF", "asc:Esri ASCII", "npy:NumPy"],
  ...["sidecar:Sidecar for PNG or raw", "obj:OBJ mesh", "glb:glTF mesh", "wrl:VRML mesh", "source:Program or layout"],
  ...["c:C code", "rust:Rust code", "glsl:GLSL code", "wgsl:WGSL code", "hlsl:HLSL code"],
];

const refresh = () => viewer.refresh();
const redraw = () => viewer.redraw();
const size = control("size", "Resolution", 256, refresh, ["64", "128", "256", "512", "1024"]);
const palette = control("palette", "Colours", "Alpine", redraw, Object.keys(PALETTES));
const overlay = control("overlay", "Overlay", "None", redraw, OVERLAYS);
const goal = [
  control("viewSlope", "Steepest slope, %", 27, refresh),
  control("viewAccessible", "Accessible goal, %", 75, refresh),
  control("viewEdges", "Edges goal, %", 8, refresh),
];
const format = control("format", "Format", "png", () => {}, FORMATS);
const exportSize = control("exportSize", "Size", 1025, () => {}, [
  "129",
  "257",
  "505",
  "513",
  "1009",
  "1025",
  "2017",
  "2049",
]);
const [score, actions, text] = [box("stats"), box("row"), el("code")];

/** @type {Viewer} */
const viewer = new Viewer(
  () => ({ size: size.number(), goal: goal.map((part) => part.number()), overlay: overlay.text() }),
  (mesh) => mesh && describe(mesh),
);
const family = cardGrid((index) => {
  if (project.inspected && "program" in project.inspected)
    project.inspected = { ...project.inspected, seed: SEEDS[index] };
  save();
  family.mark([index]);
  viewer.show(subject(), true);
}, "strip");

const subject = () => project.inspected ?? { program: project.draft, seed: 1 };

/** @param {import("./api.js").Mesh} mesh */
function describe(mesh) {
  const { accessible = 0, edges = 0, fitness = 1, relief = 0 } = mesh.score ?? {};
  score.replaceChildren(
    ...stats([
      [`${accessible.toFixed(1)}%`, "accessible"],
      [`${edges.toFixed(1)}%`, "edges"],
      [fitness.toFixed(4), "fitness of this view"],
      [String(Number(relief?.toPrecision(3))), "relief"],
    ]),
  );
  text.textContent = mesh.text ?? "A patch terrain.";
  const shown = subject();
  actions.replaceChildren(star(shown, mesh.text?.slice(0, 60) ?? "Patch terrain"));
  if (!("program" in shown)) return;
  const edit = () => {
    [project.draft, location.hash] = [mesh.text ?? shown.program, "edit"];
    save();
  };
  const cut = button("Cut into patches", () => addSample({ kind: "program", ...shown }));
  actions.append(
    button("Breed", () => breedFrom(shown, mesh)),
    button("Edit", edit),
    cut,
  );
}

async function download() {
  const [kind, shown] = [format.text(), subject()];
  const response = await request("download", { subject: shown, format: kind, size: exportSize.number() });
  const extension = { sidecar: "png.json", rust: "rs", source: "program" in shown ? "tp" : "layout" }[kind] ?? kind;
  const link = el("a", { href: URL.createObjectURL(await response.blob()), download: `terrain.${extension}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const panel = el(
  "aside",
  {},
  ...[actions, text, heading("View"), size.root, palette.root, overlay.root],
  ...[heading("Score"), score, ...goal.map((part) => part.root)],
  ...[heading("Download"), format.root, exportSize.root, button("Download", download, { className: "primary" })],
  hint("A download is always the whole terrain, whatever the zoom."),
);

/** @type {import("./dom.js").Screen} */
export const inspectScreen = {
  root: el("section", {}, box("split", box("column", viewer.root, family.root), panel)),
  async enter() {
    const shown = subject();
    family.root.hidden = true;
    await viewer.show(shown, shown === viewer.subject);
    if (!("program" in shown) || !viewer.mesh?.isSeeded) return;
    const siblings = SEEDS.map((seed) => ({ ...shown, seed }));
    const meshes = await Promise.all(siblings.map((sibling) => view(sibling, 64)));
    family.root.hidden = false;
    family.show(
      siblings.map((sibling, index) => ({ subject: sibling, mesh: meshes[index], label: `seed ${sibling.seed}` })),
    );
    family.mark([SEEDS.indexOf(shown.seed)]);
  },
};
