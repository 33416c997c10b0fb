import type { Model } from "../model/model.js";

const KEPT = 4;

/** One model serves many jobs in a row, and what is compiled from it is cached by its identity. */
export class RecentModels<Key> {
  private readonly models = new Map<Key, Model>();

  get(key: Key, read: () => Model): Model {
    const model = this.models.get(key) ?? read();
    this.models.delete(key);
    this.models.set(key, model);
    const [oldest] = this.models.keys();
    if (this.models.size > KEPT) this.models.delete(oldest);
    return model;
  }
}
