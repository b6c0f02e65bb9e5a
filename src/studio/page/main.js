// Shows the screen that the address names, and passes it the keyboard.

import { Refusal } from "./api.js";
import { breedScreen } from "./breed.js";
import { el, messageOf, notify } from "./dom.js";
import { editScreen } from "./edit.js";
import { evolveScreen } from "./evolve.js";
import { inspectScreen } from "./inspect.js";
import { libraryScreen } from "./library.js";
import { patchesScreen } from "./patches.js";

const screens = Object.entries({
  Breed: breedScreen,
  Inspect: inspectScreen,
  Edit: editScreen,
  Evolve: evolveScreen,
  Patches: patchesScreen,
  Library: libraryScreen,
}).map(([title, screen]) => {
  screen.root.id = `${title.toLowerCase()}-screen`;
  return { ...screen, tab: el("a", { href: `#${title.toLowerCase()}` }, title) };
});
const active = () => screens.find((screen) => screen.tab.hash === location.hash) ?? screens[0];

function route() {
  for (const { root, tab } of screens) {
    root.hidden = root !== active().root;
    tab.ariaCurrent = root.hidden ? null : "page";
  }
  notify("error", "");
  active().enter();
}

addEventListener("hashchange", route);
addEventListener("unhandledrejection", (event) => {
  notify("error", messageOf(event.reason));
  if (event.reason instanceof Refusal) event.preventDefault();
});
addEventListener("keydown", (event) => {
  const target = event.target instanceof Element ? event.target : document.body;
  const isTyping = target.matches("input, select, textarea");
  const pressesControl = event.key === "Enter" && target.matches("a, button:not(.face)");
  const isBrowsers = event.altKey || ((event.ctrlKey || event.metaKey) && !"zy".includes(event.key.toLowerCase()));
  if (!isTyping && !pressesControl && !isBrowsers && active().onKey?.(event)) event.preventDefault();
});

document.getElementById("tabs")?.append(...screens.map((screen) => screen.tab));
document.getElementById("screens")?.replaceChildren(...screens.map((screen) => screen.root));
route();
