// Times a new generation in the studio, from the key press until all twelve terrains are drawn, and a slider.

import { launch, serve } from "../tests/external/browser.js";
import { orogen } from "../tests/external/support.js";

const GENERATIONS = 15;

/** Runs in the page. @returns {Promise<[number, number]>} milliseconds in all, and of those in the request */
function breedOnce() {
  const screen = document.querySelector("#breed-screen");
  dispatchEvent(new KeyboardEvent("keydown", { key: "3" }));
  dispatchEvent(new KeyboardEvent("keydown", { key: "7" }));
  performance.clearResourceTimings();
  const start = performance.now();
  dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (screen?.ariaBusy !== "false") return;
      observer.disconnect();
      // Reading a pixel waits for the drawing to finish.
      screen.querySelector("canvas")?.getContext("2d")?.getImageData(0, 0, 1, 1);
      const request = performance.getEntriesByType("resource").find((entry) => entry.name.endsWith("/breed"));
      resolve([performance.now() - start, request?.duration ?? NaN]);
    });
    if (screen) observer.observe(screen, { attributeFilter: ["aria-busy"] });
  });
}

const [server, browser] = [await serve("project.json"), await launch()];
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
await page.goto(server.address);
for (const kind of ["formula", "map", "land"]) {
  await page.waitForTimeout(4000);
  await page.selectOption("select[name=kind]", kind);
  /** @type {[number, number][]} */
  const times = [];
  while (times.length < GENERATIONS) {
    await page.waitForTimeout(kind === "land" && times.length === 0 ? 4000 : 700);
    times.push(await page.evaluate(breedOnce));
  }
  const [all, request] = [0, 1].map((part) => times.map((time) => time[part]).sort((a, b) => a - b)[GENERATIONS >> 1]);
  console.log(
    `a ${kind} generation: ${all.toFixed(0)} ms until drawn, of which the server takes ${request.toFixed(0)}`,
  );
}

/** A slider's request, for an endless terrain at 256². @param {string} program @param {number} value */
async function slide(program, value) {
  const body = JSON.stringify({ subject: { program }, size: 256, detailed: true, change: { number: ["tall", value] } });
  const start = performance.now();
  const response = await fetch(`${server.address}api/view`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body,
  });
  await response.json();
  return performance.now() - start;
}

const program = orogen(..."evolve --like mountains --endless --size 129 --population 2".split(" "));
const slides = [];
while (slides.length < GENERATIONS) slides.push(await slide(program, 1 + slides.length / 100));
console.log(`a slider on endless mountains: ${slides.sort((a, b) => a - b)[GENERATIONS >> 1].toFixed(0)} ms`);
await Promise.all([server.kill(), browser.close()]);
