import { real, setReal } from "./columns";
import {
  bodyVx,
  bodyVy,
  bodyVz,
  bodyX,
  bodyY,
  bodyZ,
  starVx,
  starVy,
  starVz,
  starX,
  starY,
  starZ,
} from "./layout";
import { innerOf, orbitOf, outerShare, satelliteOf } from "./orbit";

/** One coordinate of a branch's stars; `slot` is its place in an orbit. Offsets add up before the centre does. */
function publishBranch(column: usize, slot: i32, star: i32, centre: f64, start: f64): void {
  let offset = start;
  for (let satellite = satelliteOf(star); satellite !== 0; satellite = innerOf(satellite)) {
    const relative = real(changetype<usize>(orbitOf(satellite)), slot);
    offset -= outerShare(satellite) * relative;
    publishBranch(column, slot, satellite, centre, offset + relative);
  }
  setReal(column, star, centre + offset);
}

/** Writes the positions and velocities of a body's stars. */
export function publishStars(body: i32): void {
  publishBranch(starX, 0, body, real(bodyX, body), 0);
  publishBranch(starY, 1, body, real(bodyY, body), 0);
  publishBranch(starZ, 2, body, real(bodyZ, body), 0);
  publishBranch(starVx, 3, body, real(bodyVx, body), 0);
  publishBranch(starVy, 4, body, real(bodyVy, body), 0);
  publishBranch(starVz, 5, body, real(bodyVz, body), 0);
}
