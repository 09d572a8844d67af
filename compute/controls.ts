/** The float64 numbers that steer the core kernels, in the order of Controls in asm/core/controls.ts. */
export const CONTROLS = [
  // The group solver reads these six as its settings.
  "gbsTolerance",
  "endTimeTolerance",
  "solverPairingRadius",
  "quietLimit",
  "solverSteps",
  "shortestPeriod",
  // Step criteria. A factor of 0 turns the last three off.
  "freeFallEta",
  "flyByEta",
  "jerkEta",
  "gradientEta",
  "perturbationEta",
  "softening",
  // The neighbour graph: r_ngb, r_ngb,max and C of the paper.
  "subsystemRadius",
  "flyByRadius",
  "flyByFactor",
  // Tides on binaries: the γ above which a perturber is followed, and above which it is never averaged.
  "perturbationLimit",
  "averagingLimit",
  // Scales of the cluster: Msun, and the energy error allowed to one kick in Msun (km/s)².
  "meanMass",
  "kickTolerance",
  // Infinite when the force is not split.
  "splitRadius",
  "farStep",
  "typicalTide",
  "tieMomentum",
  "neighbourMass","tuneD","tuneE","tuneF","tuneG",
  "tuneH","tuneI",
  "tuneB",
  "tuneC",
] as const;

export type ControlName = (typeof CONTROLS)[number];

export const CONTROL = Object.fromEntries(CONTROLS.map((name, slot) => [name, slot])) as Record<ControlName, number>;

/** Slots of the int32 table that kernels and systems share, as in Status in asm/core/controls.ts. */
export const STATUS = { failure: 0, regrouped: 1, pairs: 2, pairCapacity: 3, lanes: 4, planned: 5, knots: 6, marks: 7 } as const;

/** Values of `STATUS.failure`. */
export const FAILURE = { none: 0, notFinite: 1, stalled: 2, groupTooLarge: 3, listFull: 4 } as const;

/** Bits of `Step.flags`, as in asm/core/columns.ts. */
export const FLAG = { composite: 1, close: 2, sensitive: 4, failed: 8 } as const;
