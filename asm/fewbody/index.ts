// The few-body solvers. docs/few-body-solvers.md describes the methods and the records they take.
export { advanceGroup } from "./group";
export { driftKepler } from "./kepler";
export { driftKeplerBatch } from "./kepler-batch";
export { applyTide } from "./tide";
