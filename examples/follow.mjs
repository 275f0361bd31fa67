#!/usr/bin/env node
// Logs what a panel does, and why when it fails: follow.mjs /mnt/epd/2in13_v4
import { open, readFile } from "node:fs/promises";

const panel = process.argv[2];
const events = await open(`${panel}/event`);
console.log(`following ${panel}`);

for await (const state of events.readLines()) {
  const reason = state === "failed" ? await readFile(`${panel}/error`, "utf8") : "";
  console.log(new Date().toISOString(), state, reason.trim());
}
