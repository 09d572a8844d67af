// Evolves a cluster from a program, then carries it further. Run it with "node examples/library.mjs".
import { resume, run } from "hoarfrost";

const first = await run({ until: 1, cluster: { n: 200, half_mass_radius: "0.8 pc" } });
const second = await resume(first.folder, { until: 2 });
console.log(`${second.folder}: ${second.time} Myr, energy error ${second.energyError.toExponential(1)}`);
