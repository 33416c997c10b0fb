import { PacketloopError } from "./errors.js";
import type { Model } from "./model.js";

/** For callers in JavaScript, where no compiler has checked the arguments. */
export function checkArguments(model: Model, options: object): void {
  if (model?.kind !== "network" && model?.kind !== "queueing") {
    throw new PacketloopError("the first argument must be a model; make one with parseModel(text)");
  }
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new PacketloopError("the second argument must be an object, such as { key: value }");
  }
}
