// Times a new generation in the studio, from the key press until all twelve terrains are drawn.

import { launch, serve } from "../tests/external/browser.js";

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
for (const kind of ["formula", "map"]) {
  await page.waitForTimeout(1500);
  await page.selectOption("select[name=kind]", kind);
  /** @type {[number, number][]} */
  const times = [];
  while (times.length < GENERATIONS) {
    await page.waitForTimeout(700);
    times.push(await page.evaluate(breedOnce));
  }
  const [all, request] = [0, 1].map((part) => times.map((time) => time[part]).sort((a, b) => a - b)[GENERATIONS >> 1]);
  console.log(
    `a ${kind} generation: ${all.toFixed(0)} ms until drawn, of which the server takes ${request.toFixed(0)}`,
  );
}
await Promise.all([server.kill(), browser.close()]);
