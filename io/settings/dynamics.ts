import { flag, number, quantity, section } from "./fields.js";

export const integrator = section({
  eta: number(
    0.1,
    { above: 0, atMost: 1 },
    "Accuracy of the time steps. Smaller is more accurate and slower.",
  ),
  split: flag(true, "Split near from far forces. `false` is plain HHS-FSI over all pairs."),
  softening: quantity("length", 0, { atLeast: 0 }, "Plummer softening length."),
});

export const subsystems = section({
  radius: quantity("length", 0.001, { atLeast: 0 }, "Stars closer than this are integrated as a subsystem."),
});
