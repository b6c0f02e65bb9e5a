// Runs the release binary in an empty folder.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BINARY = join(ROOT, "target/release/orogen");

const folder = mkdtempSync(join(tmpdir(), "orogen-"));
process.chdir(folder);
process.on("exit", () => rmSync(folder, { recursive: true }));

export const orogen = (...words) => execFileSync(BINARY, words, { encoding: "utf8", stdio: "pipe" });
