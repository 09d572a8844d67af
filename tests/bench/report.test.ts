import { describe, expect, it } from "vitest";
import { attempt, timeCommand } from "../../bench/child.js";
import { median, verdict } from "../../bench/report.js";

describe("a verdict", () => {
  it("follows the comparison, and misses when there is no measurement", () => {
    const verdicts = (comparison: "≤" | "≥"): string[] =>
      [1, 2, 3, Number.NaN].map((value) => verdict({ name: "", value, comparison, limit: 2 }));
    expect(verdicts("≤")).toEqual(["met", "met", "MISSED", "MISSED"]);
    expect(verdicts("≥")).toEqual(["MISSED", "met", "met", "MISSED"]);
  });

  it("rests on a median that ranks failed runs worst", () => {
    expect(median([10, 2, 4, 1])).toBe(3);
    expect(median([Number.NaN, 1, 5])).toBe(5);
    expect(median([Number.NaN, 1, Number.NaN])).toBeNaN();
  });
});

describe.skipIf(process.platform === "win32")("a timed command", () => {
  const run = (script: string, limit: number): Promise<object> =>
    attempt((folder) => timeCommand(["sh", "-c", script], folder, limit));

  it("becomes a failure with its reason, not an exception", async () => {
    expect(await run("echo early >&2; echo no stars >&2; exit 2", 60)).toEqual({
      failure: "exit 2: no stars",
    });
    expect(await run("sleep 600", 0.1)).toEqual({ failure: "timed out after 0.1 s" });
  });
});
