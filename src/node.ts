/** What the library offers only under Node.js: `packetloop/node`. */
export { type OpenRunner, openRunner, type RunnerOptions } from "./execution/open-runner.js";
