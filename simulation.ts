import { CONTROL } from "./compute/controls.js";
import { chooseDynamics, type Dynamics, setControls } from "./dynamics.js";
import type { Column } from "./ecs/column.js";
import { type Plugin, Registry } from "./ecs/registry.js";
import { FIRST_ENTITY } from "./ecs/world.js";
import type { Settings } from "./io/settings.js";
import type { Stars } from "./physics/stars.js";
import { KERNEL_TIME_PER_MYR } from "./physics/units.js";
import { Carried, type Context } from "./systems/context.js";
import { Diagnostics, type Measurement } from "./systems/diagnostics.js";
import type { Energies } from "./systems/energy.js";
import { Hierarchy } from "./systems/hierarchy.js";
import { pairStars } from "./systems/pairing.js";
import { publish } from "./systems/publish.js";
import { listBodies } from "./systems/roster.js";

export type { Measurement } from "./systems/diagnostics.js";
export { IntegrationFailure } from "./systems/failure.js";

/** Everything that a simulation needs to go on, bit for bit. The columns have one length. */
export interface SimulationState {
  readonly scalars: Record<string, number>;
  readonly columns: readonly Column[];
}

export interface SimulationEvent {
  /** Myr. */
  readonly time: number;
  readonly kind: string;
  readonly id: bigint;
  readonly otherId: bigint | null;
  readonly details: Record<string, number | string>;
}

/** The clock, and the scales that were set at time 0. Energies are in Msun (km/s)². */
class Book {
  /** Myr. */
  time: number = 0;
  steps: number = 0;
  initialEnergy: number = 0;
  /** What the two energy errors are divided by. */
  totalScale: number = 0;
  clusterScale: number = 0;
  meanMass: number = 0;
  kickTolerance: number = 0;
}

/** An energy below this share of the terms that make it up is zero, as far as a scale goes. */
const VANISHING: number = 1e-9;
const ENERGY_UNIT: string = "Msun (km/s)^2";

function totalOf({ bulk, kinetic, potential, binaries }: Energies): number {
  return bulk + kinetic + potential + binaries;
}

/** A cluster and the systems that evolve it. It knows nothing of files. */
export class Simulation {
  private readonly book: Book = new Book();
  private readonly registry: Registry = new Registry();
  private readonly dynamics: Dynamics;
  private readonly context: Context;
  private readonly hierarchy: Hierarchy;
  private readonly diagnostics: Diagnostics;
  private published: boolean = false;
  private energiesNow: Energies | undefined;

  /** Starts from stars at time 0, or goes on from a saved state. */
  constructor(
    source: Stars | SimulationState,
    private readonly settings: Settings,
    threads: number,
    plugins: readonly Plugin<Context>[] = [],
  ) {
    const count = "columns" in source ? source.columns[0].values.length : source.mass.length;
    this.dynamics = chooseDynamics(count, settings, threads);
    this.context = this.dynamics.context;
    for (const plugin of [...this.dynamics.plugins, ...plugins]) this.registry.use(plugin, this.context);
    this.hierarchy = new Hierarchy(this.registry, this.context);
    this.diagnostics = new Diagnostics(this.context);
    if ("columns" in source) this.load(source);
    else this.begin(source);
    const { core, bodies } = this.context;
    setControls(core, { meanMass: this.book.meanMass, kickTolerance: this.book.kickTolerance });
    for (const body of bodies.rows.subarray(0, bodies.count)) core.kernels.refreshOutline(body);
  }

  static restore(state: SimulationState, settings: Settings, threads: number): Simulation {
    return new Simulation(state, settings, threads);
  }

  /** Myr. */
  get time(): number {
    return this.book.time;
  }

  /** The physics that is on, in words. */
  get physics(): readonly string[] {
    return this.dynamics.physics;
  }

  /** One top-level step towards a time in Myr. The last step lands on it exactly. */
  step(toward: number): void {
    const { book, context, hierarchy, registry } = this;
    const { stack } = context.core;
    const top = stack.levels[0];
    this.published = false;
    this.energiesNow = undefined;
    stack.time[0] = book.time * KERNEL_TIME_PER_MYR;
    hierarchy.run(registry.prepare, top);
    const remaining = toward - book.time;
    const stepsLeft = Math.max(1, Math.ceil((remaining * KERNEL_TIME_PER_MYR) / context.carried.wantedStep));
    // However short a step is wanted, the clock must move.
    const soonest = Math.min(toward, book.time + 4 * Number.EPSILON * toward);
    const end = Math.max(soonest, toward - remaining * (1 - 1 / stepsLeft));
    stack.step[0] = (end - book.time) * KERNEL_TIME_PER_MYR;
    hierarchy.run(registry.begin, top);
    if (this.dynamics.split) hierarchy.advanceSplit(top);
    else hierarchy.advance(top, false);
    listBodies(context);
    hierarchy.run(registry.finish, top);
    book.time = end;
    book.steps++;
  }

  /** The snapshot's columns, valid until the next step. */
  snapshot(): Column[] {
    this.publish();
    return this.context.world.outputColumns();
  }

  /** A row of diagnostics, as docs/files.md describes them. */
  measure(): Measurement {
    const { book, diagnostics } = this;
    const { world, bodies } = this.context;
    const energies = this.energies();
    const { bulk, kinetic, potential, binaries } = energies;
    const error = totalOf(energies) - book.initialEnergy;
    const number = (value: number, unit: string = ""): Measurement[string] => ({ value, unit });
    return {
      time: number(book.time, "Myr"),
      steps: number(book.steps),
      stars: number(world.stars),
      binaries: number(world.select(world.binary).length / 2),
      bodies: number(bodies.count),
      total_energy: number(totalOf(energies), ENERGY_UNIT),
      bulk_energy: number(bulk, ENERGY_UNIT),
      kinetic_energy: number(kinetic, ENERGY_UNIT),
      potential_energy: number(potential, ENERGY_UNIT),
      binary_energy: number(binaries, ENERGY_UNIT),
      unaccounted_energy: number(error, ENERGY_UNIT),
      energy_error: number(error === 0 ? 0 : Math.abs(error) / book.totalScale),
      cluster_energy_error: number(error === 0 ? 0 : Math.abs(error) / book.clusterScale),
      virial_ratio: number(potential < 0 ? kinetic / -potential : Number.NaN),
      ...diagnostics.momenta(),
      ...diagnostics.structure(),
    };
  }

  /** Newtonian point masses have no events: no star is made, changed or removed. */
  takeEvents(): SimulationEvent[] {
    return [];
  }

  secondsPerSystem(): Record<string, number> {
    return this.registry.secondsPerSystem();
  }

  save(): SimulationState {
    return { scalars: { ...this.book, ...this.context.carried }, columns: this.context.world.savedColumns() };
  }

  close(): void {
    this.context.core.machine.close();
  }

  private begin(stars: Stars): void {
    const { book, context } = this;
    const { world, core } = context;
    world.star.id.set(stars.id, FIRST_ENTITY);
    world.star.mass.set(stars.mass, FIRST_ENTITY);
    for (const name of ["mass", "x", "y", "z", "vx", "vy", "vz"] as const)
      world.body[name].set(stars[name], FIRST_ENTITY);
    book.meanMass = stars.mass.reduce((sum, mass) => sum + mass) / world.stars;
    setControls(core, { meanMass: book.meanMass });
    listBodies(context);
    // A dense cluster lowers the subsystem radius. Its steps are chosen afresh once the binaries are known.
    this.registry.prepare.run(core.stack.levels[0]);
    Object.assign(context.carried, new Carried());
    pairStars(
      context,
      core.controls[CONTROL.subsystemRadius] *
        (stars.mass.reduce((a, b) => Math.max(a, b)) / book.meanMass) ** 0.25,
    );

    const energies = this.energies();
    const { bulk, kinetic, potential, binaries } = energies;
    const gross = bulk + kinetic - potential - binaries;
    const scaleOf = (energy: number, fallback: number): number =>
      Math.abs(energy) > VANISHING * gross ? Math.abs(energy) : fallback;
    book.initialEnergy = totalOf(energies);
    book.totalScale = scaleOf(book.initialEnergy, gross);
    book.clusterScale = scaleOf(bulk + kinetic + potential, book.totalScale);
    // A third of K + |W| is |E| in virial equilibrium, and does not vanish out of it.
    book.kickTolerance = this.settings.integrator.kick_tolerance * ((kinetic - potential) / 3 || 1);
  }

  private load({ scalars, columns }: SimulationState): void {
    for (const record of [this.book, this.context.carried]) {
      for (const name of Object.keys(record)) {
        if (!(name in scalars)) throw new Error(`The checkpoint lacks the number ${name}`);
        Object.assign(record, { [name]: scalars[name] });
      }
    }
    this.context.world.load(columns);
    listBodies(this.context);
  }

  private publish(): void {
    if (!this.published) publish(this.context);
    this.published = true;
  }

  private energies(): Energies {
    this.publish();
    // A few-body problem pairs stars at any distance, but only tight pairs count as binaries here.
    const whole = !Number.isFinite(this.context.core.controls[CONTROL.subsystemRadius]);
    this.energiesNow ??= this.diagnostics.energies(
      whole ? this.settings.subsystems.radius : Number.POSITIVE_INFINITY,
    );
    return this.energiesNow;
  }
}
