import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../io/input-error.js";
import { nextOutputTime } from "../../io/output-times.js";
import { listFields } from "../../io/settings/fields.js";
import { settingsReference } from "../../io/settings/reference.js";
import { schema } from "../../io/settings/schema.js";
import { formatSettings, mergeSettings, parseAssignment, readSettingsFile } from "../../io/settings/toml.js";
import { resolveSettings, type Settings } from "../../io/settings.js";
import { PARSECS_PER_AU } from "../../physics/units.js";
import { useScratch } from "./scratch.js";

const scratch = useScratch();
const set = (...assignments: string[]): Settings =>
  resolveSettings(assignments.map(parseAssignment).reduce(mergeSettings, {}));

describe("settings", () => {
  it('match docs/settings.md, which "npm run docs" rewrites', async () => {
    await expect(settingsReference()).toMatchFileSnapshot("../../docs/settings.md");
  });

  it("have defaults that are themselves allowed", () => {
    const given = listFields(schema).filter(([, { fallback }]) => fallback !== undefined);
    expect(set(...given.map(([key, { fallback }]) => `${key}=${JSON.stringify(fallback)}`))).toEqual(
      resolveSettings(),
    );
  });

  it("convert units", () => {
    const settings = set(
      "cluster.half_mass_radius=200 AU",
      'until="300 kyr"',
      "wall_time_limit=1.5h",
      "output.every=.1",
    );
    expect(settings.cluster.half_mass_radius).toBe(200 * PARSECS_PER_AU);
    expect(settings).toMatchObject({ until: 0.3, wall_time_limit: 5400, output: { every: 0.1 } });
  });

  it.each([
    ["untill=1", /Unknown setting "untill". Did you mean until\?/],
    ["clustr.n=5", /Did you mean cluster.n\?/],
    ["half_mass_radius=1", /Did you mean cluster.half_mass_radius\?/],
    ["cluster.profile=plumer", /cluster.profile must be .* Did you mean plummer\?/],
    ["cluster.binary_fraction=1.2", /cluster.binary_fraction must be a number from 0 to 1, but is 1.2/],
    ["cluster.n=2.5", /cluster.n must be a whole number/],
    ["cluster.n=2000001", /from 1 to 2000000/],
    ["cluster=3", /cluster must be a table/],
    ["until=nan", /until must be/],
    ["until=inf", /until must be/],
    ["until=3 pc", /The units are Myr/],
    ["until.x=1", /until must be .* a table/],
    ["output.every=0", /output.every must be a time above 0/],
    ["output.every=1e-9", /more than 1000000 snapshots/],
    ["input.units.mass=5", /must be given together/],
    ["__proto__.seed=1", /Unknown setting/],
    ["constructor=1", /Unknown setting/],
    ["seed", /KEY=VALUE/],
  ])("refuse %s", (assignment, message) => {
    expect(() => set(assignment)).toThrow(InputError);
    expect(() => set(assignment)).toThrow(message);
  });
});

describe("a settings file", () => {
  it("is read back as it was written", () => {
    const file = '/a "b"\\\n[c]\n.txt';
    for (const given of [
      { cluster: { n: 7 }, seed: 2 ** 53 - 1 },
      { input: { file, units: { mass: 2, length: "3 AU" } } },
    ]) {
      const settings = resolveSettings({ ...given, until: 1 / 3 });
      expect(resolveSettings(readSettingsFile(scratch.file(formatSettings(settings, "one\ntwo"))))).toEqual(
        settings,
      );
    }
  });

  it("may come from Windows, and names its input from its own folder", () => {
    const path = scratch.file(Buffer.from('\ufeffuntil = 2\r\n[input]\r\nfile = "a.txt"\r\n', "utf16le"));
    expect(readSettingsFile(path)).toEqual({ until: 2, input: { file: `${scratch.root}/a.txt` } });
  });

  it.each([
    ["seed = 1\nuntil = 300 kyr", /line 2: .*needs quotation marks/],
    ["until = 0,5", /line 1: .*decimal point/],
    ["until =\u00a02", /line 1: .*non-breaking/],
    ["seed = 1\nseed = 2", /line 2/],
    ["1 0 0 0 0 0 0", /--input/],
  ])("is refused with its line: %j", (text, message) => {
    expect(() => readSettingsFile(scratch.file(text))).toThrow(message);
  });
});

describe("output times", () => {
  function outputTimes(settings: Settings): number[] {
    const times = [0];
    for (let time = 0; time < settings.until; times.push(time)) time = nextOutputTime(time, time, settings);
    return times;
  }

  it("are the multiples as a user would write them, and the end", () => {
    expect(outputTimes(set("until=0.45", "output.every=0.1"))).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.45]);
    expect(outputTimes(set("until=1", `output.every=${1 / 3}`))).toEqual([0, 1 / 3, 2 / 3, 1]);
    expect(outputTimes(set("until=1e-12", "output.every=1"))).toEqual([0, 1e-12]);
  });

  it("are a handful by default", () => {
    const property = fc.property(fc.double({ min: 1e-15, max: 1e9, noNaN: true }), (until) => {
      const { length } = outputTimes(resolveSettings({ until }));
      expect(length).toBeGreaterThanOrEqual(5);
      expect(length).toBeLessThanOrEqual(11);
    });
    fc.assert(property, { seed: 1 });
  });
});
