export const UNIT_BYTES: u32 = 128;
export const JOB_BYTES: u32 = 64;

/** A single star or a binary, as the group solver takes and returns them. */
@unmanaged
export class Unit {
  firstMass: f64;
  /** 0 for a single star. */
  secondMass: f64;
  /** The stars' entities. */
  first: f64;
  second: f64;
  /** The centre of mass, in the job's frame. */
  x: f64;
  y: f64;
  z: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  /** The second star, from the first. */
  rx: f64;
  ry: f64;
  rz: f64;
  rvx: f64;
  rvy: f64;
  rvz: f64;

  place(x: f64, y: f64, z: f64, vx: f64, vy: f64, vz: f64): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.vx = vx;
    this.vy = vy;
    this.vz = vz;
  }
}

/** One group on its way through the solver. */
@unmanaged
export class GroupJob {
  /** The origin of the units' frame. */
  x: f64;
  y: f64;
  z: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  group: i32;
  units: usize;
  /** The number of units, or the solver's negative code of failure. */
  count: i32;
  stars: i32;

  addUnit(): Unit {
    return changetype<Unit>(this.units + this.count++ * UNIT_BYTES);
  }
}
