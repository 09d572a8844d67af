import { FieldSurvey } from "../compute/field/index.js";
import type { Sources } from "../compute/field.js";
import { FIRST_ENTITY } from "../ecs/world.js";
import { coreRadius, lagrangianRadii, weightedCentre } from "../physics/structure.js";
import type { Context } from "./context.js";
import { type Energies, sumEnergies } from "./energy.js";

/** One row of the diagnostics table; the names and units are the same on every call. */
export type Measurement = Record<string, { readonly value: number; readonly unit: string }>;

const LAGRANGIAN_PERCENTS: readonly number[] = [1, 5, 10, 25, 50, 75, 90];
const AXES = ["x", "y", "z"] as const;

/** Sums over the whole cluster. They need published stars, and change nothing that a step reads. */
export class Diagnostics {
  private readonly survey: FieldSurvey;
  private readonly stars: Sources;
  private readonly density: Float64Array;

  constructor(private readonly context: Context) {
    const { world, core } = context;
    const rows = world.arena.allocate(Int32Array, world.stars);
    for (let row = 0; row < world.stars; row++) rows[row] = row + FIRST_ENTITY;
    const { mass, x, y, z } = world.star;
    this.stars = { count: world.stars, rows, mass, x, y, z };
    this.survey = new FieldSurvey(core.machine, world.rows);
    this.density = world.arena.allocate(Float64Array, world.rows);
  }

  energies(widestBinary: number): Energies {
    return sumEnergies(this.context, this.survey, this.stars, widestBinary);
  }

  /** Mass, momentum, and angular momentum about the origin. */
  momenta(): Measurement {
    const { mass, x, y, z, vx, vy, vz } = this.context.world.star;
    const total = (term: (star: number) => number, unit: string): Measurement[string] => ({
      value: this.stars.rows.reduce((sum, star) => sum + mass[star] * term(star), 0),
      unit,
    });
    return {
      mass: total(() => 1, "Msun"),
      momentum_x: total((star) => vx[star], "Msun km/s"),
      momentum_y: total((star) => vy[star], "Msun km/s"),
      momentum_z: total((star) => vz[star], "Msun km/s"),
      angular_momentum_x: total((star) => y[star] * vz[star] - z[star] * vy[star], "Msun pc km/s"),
      angular_momentum_y: total((star) => z[star] * vx[star] - x[star] * vz[star], "Msun pc km/s"),
      angular_momentum_z: total((star) => x[star] * vy[star] - y[star] * vx[star], "Msun pc km/s"),
    };
  }

  /** Each subsystem counts as one body. With too few for a density: the centre of mass, and a core radius of NaN. */
  structure(): Measurement {
    const { bodies } = this.context;
    const masses = { ...bodies, rows: bodies.rows.subarray(0, bodies.count) };
    this.survey.densities(bodies, this.density);
    const dense = masses.rows.some((body) => this.density[body] > 0);
    const centre = weightedCentre(masses, dense ? this.density : bodies.mass);
    const radii = lagrangianRadii(
      masses,
      centre,
      LAGRANGIAN_PERCENTS.map((percent) => percent / 100),
    );
    const lengths = [
      ...AXES.map((axis, index) => [`centre_${axis}`, centre[index]] as const),
      ["core_radius", coreRadius(masses, this.density, centre)] as const,
      ...LAGRANGIAN_PERCENTS.map((percent, index) => [`lagrangian_radius_${percent}`, radii[index]] as const),
    ];
    return Object.fromEntries(lengths.map(([name, value]) => [name, { value, unit: "pc" }]));
  }
}
