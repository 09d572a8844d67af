import { createHash } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import {
  createFarField,
  DEFAULT_TOLERANCE,
  FieldSurvey,
  NeighbourSearch,
} from "../../compute/field/index.js";
import { plummer, type Recipe, Rig } from "./clusters.js";

/** Returns a function that runs everything on a cluster and gives a digest of each result. */
function prepare(rig: Rig): (recipe: Recipe) => string[] {
  const { machine, capacity, sources, acceleration, tides } = rig;
  const fields = (["direct", "tree"] as const).map((method) =>
    createFarField(machine, capacity, { method, tolerance: DEFAULT_TOLERANCE }),
  );
  const surveys = [undefined, 0].map((most) => new FieldSurvey(machine, capacity, most));
  const search = new NeighbourSearch(machine, capacity);
  const digest = (...arrays: (Float64Array | Int32Array)[]): string =>
    arrays.reduce((hash, array) => hash.update(array), createHash("sha1")).digest("hex");
  return (recipe: Recipe): string[] => {
    rig.fill(recipe);
    const forces = fields.map((field) => {
      field.accelerate(sources, 0.2, acceleration, tides);
      return digest(acceleration.x, acceleration.y, acceleration.z, tides.tensor);
    });
    const count = search.find(sources, rig.velocity, 0.2, 0.01);
    const energies = surveys.map((survey) => String(survey.potentialEnergy(sources, rig.partner, 0)));
    surveys[0].densities(sources, rig.density);
    return [...forces, digest(search.pairs.subarray(0, 2 * count)), ...energies, digest(rig.density)];
  };
}

test("the bits depend on neither the number of threads nor earlier calls", async () => {
  const recipe: Recipe = { ...plummer(6007), shape: "escapers" };
  const expected = prepare(new Rig(7000))(recipe);
  const threaded = new Rig(7000, 2);
  try {
    const run = prepare(threaded);
    run({ ...plummer(7000), seed: 2, shape: "clumps" });
    // Nothing waits for a worker to start.
    await setTimeout(300);
    for (let repeat = 0; repeat < 3; repeat++) expect(run(recipe)).toEqual(expected);
  } finally {
    threaded.machine.close();
  }
});
