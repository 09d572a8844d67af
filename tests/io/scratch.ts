import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

export interface Scratch {
  readonly root: string;
  /** A path that nothing has used yet. */
  path(name?: string): string;
  file(content: string | Uint8Array, name?: string): string;
}

/** A temporary folder that lasts as long as the test file. */
export function useScratch(): Scratch {
  const root = mkdtempSync(join(tmpdir(), "hoarfrost-"));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  let count = 0;
  const path = (name = "run"): string => join(root, `${count++}-${name}`);
  const file = (content: string | Uint8Array, name = "stars.txt"): string => {
    const target = path(name);
    writeFileSync(target, content);
    return target;
  };
  return { root, path, file };
}
