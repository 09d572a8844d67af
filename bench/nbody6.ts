/** Drives NBODY6++GPU (Wang et al. 2015, MNRAS 450, 4070), in the namelist format of its commit e101bce. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Stars } from "../physics/stars.js";
import { GRAVITY, KERNEL_TIME_PER_MYR } from "../physics/units.js";
import { attempt, type Failure, timeCommand } from "./child.js";
import { clusterEnergy, countLeadingBinaries } from "./energy.js";

export interface PeerRun {
  readonly cpuSeconds: number;
  /** By the peer's own bookkeeping, over the cluster's energy with each binary as one body. */
  readonly finalError: number;
  readonly largestError: number;
}

/** Units with G = 1 and a total mass of 1, and the run in those units. */
export interface PeerScales {
  /** Msun. */
  readonly mass: number;
  /** pc. */
  readonly length: number;
  /** km/s. */
  readonly speed: number;
  readonly clusterEnergy: number;
  readonly end: number;
  /** Time between energy checks. */
  readonly interval: number;
}

/**
 * The peer expects Hénon units, where the energy is -1/4, and can stop only at an energy check. The unit of
 * time is stretched (by a few per cent on the full runs) so that a check falls on `until`, in Myr.
 */
export function choosePeerScales(stars: Stars, until: number): PeerScales {
  const mass = stars.mass.reduce((sum, each) => sum + each, 0);
  const energy = clusterEnergy(stars);
  const span = until * KERNEL_TIME_PER_MYR;
  const henonSpan = (span * (-4 * energy) ** 1.5) / (GRAVITY * mass ** 2.5);
  const interval = Math.min(1, 2 ** Math.floor(Math.log2(henonSpan / 3)));
  const end = interval * Math.round(henonSpan / interval);
  const length = Math.cbrt(GRAVITY * mass * (span / end) ** 2);
  const speed = Math.sqrt((GRAVITY * mass) / length);
  return { mass, length, speed, clusterEnergy: energy / (mass * speed ** 2), end, interval };
}

function starTable(stars: Stars, { mass, length, speed }: PeerScales): string {
  const line = (row: number): string =>
    [
      stars.mass[row] / mass,
      ...[stars.x, stars.y, stars.z].map((column) => column[row] / length),
      ...[stars.vx, stars.vy, stars.vz].map((column) => column[row] / speed),
    ].join(" ");
  return Array.from(stars.mass, (_, row) => `${line(row)}\n`).join("");
}

/**
 * The KZ options that are on. Stellar evolution, tides, escaper removal, restarts and output files are off. So
 * is the weighting of neighbour radii by mass (39), which made the peer slower and less accurate here.
 */
function switches(binaries: number): number[] {
  const on: Record<number, number> = {
    5: 1, // a single cluster
    8: binaries > 0 ? 2 : 0, // binaries lead the table
    15: 1, // stable hierarchies
    16: 1, // automatic RMIN
    22: 2, // stars from dat.10, unscaled
    26: 2, // slow-down of KS and chain binaries
    30: 1, // chain regularisation
    37: 1, // fast stars join neighbour lists early
    38: 1, // force polynomials corrected when neighbours change
  };
  return Array.from({ length: 50 }, (_, index) => on[index + 1] ?? 0);
}

/** Accuracy parameters are those of the peer's example inputs, and of the recorded runs. */
function namelists(stars: Stars, { mass, length, end, interval }: PeerScales): string {
  const count = stars.mass.length;
  const binaries = countLeadingBinaries(stars);
  return `&INNBODY6 KSTART=1, TCOMP=1E8, TCRTP0=1E8, isernb=40, iserreg=40, iserks=0 /
&ININPUT N=${count}, NFIX=1, NCRIT=10, NRAND=1, NNBOPT=${count <= 1024 ? 64 : 80}, NRUN=1, NCOMM=1000000,
 ETAI=0.01, ETAR=0.01, ETAU=0.1, RS0=${0.3 * Math.cbrt(1024 / count)}, QE=1E6,
 DTADJ=${interval}, SMAX=${interval}, DELTAT=${end}, TCRIT=${end}, RBAR=${length}, ZMBAR=${mass / count},
 KZ=${switches(binaries).join(",")},
 DTMIN=2.5E-6, RMIN=8E-5, ECLOSE=1, GMIN=1E-6, GMAX=0.01, Level='C' /
&INSSE /
&INBSE /
&INCOLL /
&INDATA ALPHAS=2.35, BODY1=100, BODYN=0.08, NBIN0=${binaries}, NHI0=0, ZMET=0.001, EPOCH0=0, DTPLOT=1E6 /
&INSCALE Q=0.5, VXROT=0, VZROT=0, RTIDE=0 /
`;
}

/** The errors in a log, from DETOT, the energy gained since the start. Throws if the run stopped short. */
export function readPeerLog(
  log: string,
  { end, clusterEnergy }: Pick<PeerScales, "end" | "clusterEnergy">,
): Omit<PeerRun, "cpuSeconds"> {
  const checks = [...log.matchAll(/^ *ADJUST: +TIME +(\S+) .* DETOT *(\S+)/gm)];
  const reached = Number(checks.at(-1)?.[1] ?? 0);
  // The log gives times to six digits.
  if (!(reached >= end * (1 - 1e-5))) throw new Error(`stopped at ${reached} of ${end} time units`);
  const errors = checks.map(([, , gained]) => Math.abs(Number(gained) / clusterEnergy));
  if (errors.some(Number.isNaN)) throw new Error("its energy is not a number");
  return { finalError: errors[errors.length - 1], largestError: Math.max(...errors) };
}

/** The peer keeps large arrays on the stack. */
const LAUNCH_SCRIPT: string = 'ulimit -s "$(ulimit -H -s)"; OMP_NUM_THREADS=1 exec "$0" < input > log';

/** Evolves stars to a time in Myr on one thread, within a wall time in seconds. */
export function runPeer(
  program: string,
  stars: Stars,
  until: number,
  limit: number,
): Promise<PeerRun | Failure> {
  return attempt(async (folder) => {
    const scales = choosePeerScales(stars, until);
    writeFileSync(join(folder, "dat.10"), starTable(stars, scales));
    writeFileSync(join(folder, "input"), namelists(stars, scales));
    const { cpuSeconds } = await timeCommand(["sh", "-c", LAUNCH_SCRIPT, program], folder, limit);
    return { cpuSeconds, ...readPeerLog(readFileSync(join(folder, "log"), "latin1"), scales) };
  });
}
