import type { Arena } from "./arena.js";

const ARRAY_TYPES = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
} as const;

interface ArrayOf {
  float64: Float64Array;
  float32: Float32Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
}

/** One column of a component. This is all that storage, kernels, snapshots and checkpoints know of it. */
export interface Field {
  readonly type: keyof ArrayOf;
  readonly unit?: string;
  /** Values per entity, side by side; 1 unless given. */
  readonly width?: number;
  /** Whether it is state, and so belongs in a checkpoint. Other columns are rebuilt before they are read. */
  readonly saved?: boolean;
  /** Its name in a snapshot. It is null there for a star that lacks the component. */
  readonly output?: string;
}

export interface Declaration<Fields extends Record<string, Field> = Record<string, Field>> {
  readonly name: string;
  readonly fields: Fields;
}

/** A bitECS component: a struct of arrays, indexed by entity, whose arrays are views of the arena. */
export type Store<D extends Declaration> = {
  readonly [Name in keyof D["fields"]]: ArrayOf[D["fields"][Name]["type"]];
};

export function declareComponent<const Fields extends Record<string, Field>>(
  name: string,
  fields: Fields,
): Declaration<Fields> {
  return { name, fields };
}

export function allocateStore<D extends Declaration>(declaration: D, arena: Arena, rows: number): Store<D> {
  const columns = Object.entries(declaration.fields).map(([name, field]) => [
    name,
    arena.allocate<unknown>(ARRAY_TYPES[field.type], rows * (field.width ?? 1)),
  ]);
  return Object.fromEntries(columns);
}
