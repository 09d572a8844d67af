// The kernels of the hierarchy. compute/core.ts gives their types.
export { accelerateAllPairs, mergeAllPairLanes, packAllPairs, rateAllPairs } from "./all-pairs";
export { drift, settleOrbits } from "./drift";
export { packGroups, solveGroup, unpackGroups } from "./groups";
export { beginKick, displace, finishKick } from "./kick";
export { partition } from "./levels";
export { accelerateListedPairs, mergeListedLanes, rateListedPairs } from "./listed-pairs";
export { findGroups, shareGroupRates } from "./neighbour-graph";
export { refreshOutline } from "./orbit";
export { publishStars } from "./publish";
export { mergeBodies, pairBinding } from "./rebuild";
export { accelerateMembers } from "./tidal-kick";
export { limitStepsByTides } from "./tidal-steps";
export { beginRates, finishRates } from "./timestep";
export { limitStepsByDerivatives } from "./derivative-steps";
export { addFocusPairs, removeFocusForce } from "./focus";
export { surveyPairs } from "./exposure";
export { chooseFocus } from "./focus-choice";
