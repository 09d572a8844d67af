// Each case makes 1000 calls or drifts, so its milliseconds are microseconds for one.
import { bench } from "vitest";
import { PARSECS_PER_AU as AU } from "../../physics/units.js";
import { binary, orbiting, single } from "./groups.js";
import {
  callGroup,
  impulseBuffer,
  kernels,
  orbitBuffer,
  type Unit,
  writeGroup,
  writeOrbit,
} from "./kernels.js";
import { fromElements } from "./mechanics.js";

const COUNT = 1000;
const { driftKepler, driftKeplerBatch, applyTide } = kernels;
const orbits = orbitBuffer.byteOffset;

function setup(): void {
  for (let index = 0; index < COUNT; index++)
    writeOrbit(fromElements(1, { a: 1, e: Math.sqrt(index / COUNT), anomaly: index }), 100 + index, index);
  impulseBuffer.set([1e-5, -1e-5, 0, 1e-5, 0, 0]);
}

function eachOrbit(kernel: (orbit: number) => unknown): () => void {
  return () => {
    for (let index = 0; index < COUNT; index++) kernel(orbits + 64 * index);
  };
}

function benchGroup(name: string, units: Unit[], dt: number): void {
  bench(name, () => {
    writeGroup(units, { shortestPeriod: 1e-5 });
    for (let call = 0, count = units.length; call < COUNT; call++) count = callGroup(count, dt);
  });
}

bench("driftKepler", eachOrbit(driftKepler), { setup });
bench("driftKeplerBatch", () => void driftKeplerBatch(orbits, COUNT), { setup });
bench(
  "applyTide",
  eachOrbit((orbit) => applyTide(orbit, impulseBuffer.byteOffset)),
  { setup },
);

const wide = orbiting([binary(1, 0.5, 0, { a: 20 * AU, e: 0.5 })], [single(1, 2)], {
  a: 150 * AU,
  e: 0.3,
  inclination: 1,
});
benchGroup("direct triple, 0.01 orbits a call", wide, 7e-7);
benchGroup("direct triple, 10 orbits a call", wide, 7e-4);

const hard = orbiting([binary(30, 30, 0, { a: 0.1 * AU, e: 0.5, inclination: 1.2 })], [single(10, 2)], {
  a: AU,
  e: 0.3,
});
benchGroup("averaged triple, 1e-5 Myr a call", hard, 1e-5);
benchGroup("averaged triple, 1e-3 Myr a call", hard, 1e-3);
