import type { RunRecord } from "../folder/checkpoint.js";
import { InputError } from "../input-error.js";
import { resolveSettings, roundInterval, type Settings, type SettingsInput } from "../settings.js";
import { mergeSettings } from "./toml.js";

const CHANGEABLE = ["until", "wall_time_limit", "output", "checkpoint"] as const;

/** The settings that may change when a run is resumed: those that leave its physics alone. */
export type SettingsChanges = Pick<SettingsInput, (typeof CHANGEABLE)[number]>;

/** An `output.every` that the user never chose is chosen anew rather than give more snapshots than this. */
const MOST_AUTOMATIC_SNAPSHOTS: number = 100;

export function changeSettings(
  record: RunRecord,
  changes: SettingsChanges,
): Pick<RunRecord, "settings" | "automaticOutput"> {
  const automaticOutput = record.automaticOutput && changes.output?.every === undefined;
  const old = automaticOutput
    ? { ...record.settings, output: { ...record.settings.output, every: undefined } }
    : record.settings;
  const settings: Settings = resolveSettings(mergeSettings(old, changes));
  const fixed = Object.keys(changes).find((key) => !(CHANGEABLE as readonly string[]).includes(key));
  if (fixed !== undefined) {
    throw new InputError(
      `A resumed run cannot change ${fixed}, only ${CHANGEABLE.join(", ")}. Start a new run from a snapshot instead.`,
    );
  }
  if (!automaticOutput) return { settings, automaticOutput };
  const kept = record.settings.output.every;
  const keep = record.settings.until > 0 && settings.until / kept <= MOST_AUTOMATIC_SNAPSHOTS;
  const output = { ...settings.output, every: keep ? kept : roundInterval(settings.until) };
  return { settings: { ...settings, output }, automaticOutput };
}
