/** Loaded into a timed Node process with `--import`, to tell child.ts its largest resident size in bytes. */
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

if (isMainThread) process.on("exit", () => writeSync(3, `peak ${1024 * process.resourceUsage().maxRSS}\n`));
