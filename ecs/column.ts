export type ColumnValues = Float64Array | Float32Array | Int32Array | Uint8Array | BigInt64Array;

/** One named column of a table that leaves the simulation, in a snapshot or a checkpoint. */
export interface Column {
  readonly name: string;
  /** Empty for a pure number. */
  readonly unit: string;
  readonly values: ColumnValues;
  /** A byte per row, 0 where the value is null. Absent when no value can be. */
  readonly valid?: Uint8Array;
}
