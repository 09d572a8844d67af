// The field module: far forces, tides, neighbours, potential energy and densities.
export { attachBodies, chunkCount, gatherPoints, gatherQuads, setSources, weighSources } from "./bodies";
export { measureDensities } from "./density";
export { bandCount, sumBandTides, sweepTile, tileCount } from "./direct";
export { tabulatePacking } from "./lanes";
export { searchBranch } from "./neighbours";
export { attachSearch, setVelocities, traceBranch, traceCrown } from "./paths";
export {
  attachSurvey,
  energyBandCount,
  gatherCouples,
  setSurveyColumn,
  sumBandEnergy,
  totalEnergy,
} from "./potential";
export { countPairs, listPairs, openStaging, setPairList } from "./staging";
export { attachSweep, scatterTotals, setOutputs } from "./totals";
export { branchCount, growBranch, nextCrownLevel, plantTree, splitCrownCell } from "./tree";
