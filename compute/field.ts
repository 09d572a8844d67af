/** Bodies as seen by a field sum: rows `rows[0..count)` of float64 columns that live in the arena. */
export interface Sources {
  count: number;
  readonly rows: Int32Array;
  readonly mass: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

export interface Vectors {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

/** Where tides are wanted, and where they go. */
export interface TideRequest {
  /** By row: nonzero for a body that needs its tide. */
  readonly wanted: Uint8Array;
  /** Six numbers a row (xx, yy, zz, xy, xz, yz): the gradient of the far acceleration, in (km/s/pc)². */
  readonly tensor: Float64Array;
}

/**
 * The far part of gravity, whatever computes it. With u = 1 - r²/R², a pair's far acceleration is G m r f,
 * where f = 1/r³ outside the split radius R and (1 + 3u/2 + 15u²/8)/R³ inside. Results overwrite the rows
 * of the sources, and are a function of the arguments alone.
 */
export interface FarField {
  accelerate(sources: Sources, radius: number, acceleration: Vectors, tides: TideRequest | null): void;
}
