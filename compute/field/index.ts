export { createFarField, DEFAULT_TOLERANCE, type FieldOptions } from "./far-field.js";
export { fieldModule } from "./module.js";
export { NeighbourSearch } from "./neighbour-search.js";
export { FieldSurvey } from "./survey.js";
