import { type FieldNotes, listFields } from "./fields.js";
import { schema } from "./schema.js";
import { UNITS } from "./units.js";

const INTRODUCTION: string = `# Settings

<!-- Generated from io/settings/ by "npm run docs". -->

Give settings in a TOML file, with \`--set KEY=VALUE\`, or as an object to the library's \`run\`. \`--set\` overrules
the file, and \`--input\` and \`--until\` overrule both. Every setting may be left out.

\`\`\`toml
until = "500 kyr"

[cluster]
n = 256
binary_fraction = 0.1
\`\`\`

## Units

A bare number has the first unit of its row. Text such as \`"200 AU"\` may have any of them.
`;

function describeField([key, { description, allowed, unit, fallback }]: [string, FieldNotes]): string {
  const value = fallback === undefined ? "none" : `\`${JSON.stringify(fallback)}\` ${unit}`.trim();
  return `| \`${key}\` | ${value} | ${allowed} | ${description.replaceAll("|", "\\|")} |`;
}

/** The text of docs/settings.md. */
export function settingsReference(): string {
  const lines = [INTRODUCTION, "| Quantity | Units |", "|---|---|"];
  for (const [dimension, units] of Object.entries(UNITS))
    lines.push(`| ${dimension} | ${Object.keys(units).join(", ")} |`);
  const fields = listFields(schema);
  const titleOf = (key: string): string => (key.includes(".") ? `[${key.split(".")[0]}]` : "Top level");
  for (const title of new Set(fields.map(([key]) => titleOf(key)))) {
    lines.push("", `## ${title}`, "", "| Key | Default | Allowed | Meaning |", "|---|---|---|---|");
    lines.push(...fields.filter(([key]) => titleOf(key) === title).map(describeField));
  }
  return `${lines.join("\n")}\n`;
}
