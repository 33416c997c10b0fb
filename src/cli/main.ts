/** Runs the command line from source. In a build, scripts/launch.cjs takes this file's place. */
import { main } from "./process.js";

await main();
