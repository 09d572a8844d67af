// Bundles the command into one file: loading its libraries module by module would double its start-up time.
import { chmodSync } from "node:fs";
import { build } from "esbuild";

const outfile = "dist/cli/main.js";
await build({
  entryPoints: ["cli/main.ts"],
  outfile,
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  // Less text to scan. Names stay, for stack traces and profiles.
  minifyWhitespace: true,
  lineLimit: 160,
  // Some of the libraries are CommonJS, and ask for Node's own modules with require.
  banner: {
    js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
  },
});
chmodSync(outfile, 0o755);
