// A level's promise, beside what Recast makes of its exported heights.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { bake, readHeights } from "./navmesh.js";
import { orogen } from "./support.js";

test("Recast finds the promised share, and reaches the sites on both sides of a canyon", async () => {
  const lines = [
    "# orogen 1: extent=300",
    "hills = erode(exp(2*fractal(x/200, y/200, 4, 0.5)))",
    "land = hills*smoothstep(4, 12, abs(y - 150))",
    "fit(site(site(land, 80, 60, 12), 220, 240, 12), 50, 65)",
  ];
  writeFileSync("level.tp", lines.join("\n"));
  orogen("sample", "level.tp", "--size", "513", "-o", "level.npy");
  const places = [
    [80, 60],
    [220, 240],
  ];
  const baked = await bake(readHeights("level.npy"), { extent: 300, degrees: 35, places });
  assert.ok(Math.abs(baked.walkable - 65) <= 2.5, `${baked.walkable}% is walkable`);
  assert.deepEqual(baked.reached, [true, true]);
});
