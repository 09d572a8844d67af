import { describe, expect, it } from "vitest";
import { clusterEnergy, countLeadingBinaries, totalEnergy } from "../../bench/energy.js";
import { allocateStars, type Stars } from "../../physics/stars.js";
import { GRAVITY } from "../../physics/units.js";

const AXIS: number = 1e-5;

/** Stars of 3 and 1 Msun on a circle, moving as one at 2 km/s, and 2 Msun at rest 1 pc away. */
function binaryAndSingle(): Stars {
  const stars = allocateStars(3);
  const speed = Math.sqrt((GRAVITY * 4) / AXIS);
  stars.mass.set([3, 1, 2]);
  stars.x.set([-AXIS / 4, (3 * AXIS) / 4, 0]);
  stars.z.set([0, 0, 1]);
  stars.vy.set([-speed / 4, (3 * speed) / 4, 0]);
  stars.vz.set([2, 2, 0]);
  return stars;
}

describe("the independent energy", () => {
  const outer = 0.5 * 4 * 2 ** 2 - GRAVITY * 4 * 2;

  it("adds a binary's -G m1 m2 / 2a to the energy of the bodies", () => {
    expect(totalEnergy(binaryAndSingle())).toBeCloseTo(outer - (GRAVITY * 3) / (2 * AXIS), 10);
  });

  it("counts a binary as one body in the cluster's energy", () => {
    expect(countLeadingBinaries(binaryAndSingle())).toBe(1);
    expect(clusterEnergy(binaryAndSingle())).toBeCloseTo(outer, 12);
  });

  it("takes no unbound pair for a binary", () => {
    const stars = binaryAndSingle();
    stars.vy[1] *= 2;
    expect(countLeadingBinaries(stars)).toBe(0);
    expect(clusterEnergy(stars)).toBeCloseTo(totalEnergy(stars), 10);
  });
});
