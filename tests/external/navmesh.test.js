// A level's promise, beside what Recast makes of its exported heights.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { bake, readHeights } from "./navmesh.js";
import { orogen } from "./support.js";

test("Recast finds the promised share, and reaches the sites on both sides of a canyon", async () => {
  const lines = [
    "# orogen 1: extent=1000",
    "hills = erode(exp(2*fractal(x/650, y/650, 4, 0.5)))",
    "land = hills*smoothstep(13, 40, abs(y - 500))",
    "fit(site(site(land, 270, 200, 25), 730, 800, 25), 165, 65)",
  ];
  writeFileSync("level.tp", lines.join("\n"));
  orogen("sample", "level.tp", "--size", "1025", "-o", "level.npy");
  const places = [
    [270, 200],
    [730, 800],
  ];
  const baked = await bake(readHeights("level.npy"), { extent: 1000, degrees: 35, places });
  assert.ok(Math.abs(baked.walkable - 65) <= 2.5, `${baked.walkable}% is walkable`);
  assert.deepEqual(baked.reached, [true, true]);
});
