import { FIRST_ENTITY } from "../ecs/world.js";
import { orbitalElements } from "../physics/orbit.js";
import type { Context } from "./context.js";
import { syncComponents } from "./roster.js";

/** Fills the columns that users see, between steps: each star's own position and velocity, and its binary. */
export function publish(context: Context): void {
  const { world, core } = context;
  const { star, orbit, binary } = world;
  syncComponents(context);
  for (const body of world.select(world.body)) core.kernels.publishStars(body);
  binary.partner.fill(-1);
  for (const satellite of world.select(orbit)) {
    if (star.satellite[satellite] !== 0 || orbit.inner[satellite] !== 0) continue;
    const { semiMajorAxis, eccentricity } = orbitalElements(orbit.state.subarray(8 * satellite));
    const primary = star.primary[satellite];
    for (const member of [primary, satellite]) {
      binary.partner[member] = primary + satellite - member;
      binary.companion[member] = star.id[binary.partner[member]];
      binary.semiMajorAxis[member] = semiMajorAxis;
      binary.eccentricity[member] = eccentricity;
    }
  }
  for (let entity = FIRST_ENTITY; entity < world.rows; entity++) {
    const paired = binary.partner[entity] > 0;
    world.assign(entity, binary, paired);
    if (paired) continue;
    // What lies under a null must not depend on history either.
    binary.companion[entity] = 0n;
    binary.semiMajorAxis[entity] = 0;
    binary.eccentricity[entity] = 0;
  }
}
