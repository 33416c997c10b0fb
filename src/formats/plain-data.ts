export type Mapping = Record<string, unknown>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An object lists keys such as "2" and "1" first and sorted, so their typed order is kept here. */
const typedOrders = new WeakMap<Mapping, Set<string>>();

export function isSortedKey(key: string): boolean {
  return /^\d+$/.test(key);
}

export function keepOrder(mapping: Mapping, keys: Set<string>): void {
  typedOrders.set(mapping, keys);
}

/** The entries in the order in which they were typed. */
export function entriesOf(mapping: Mapping): [string, unknown][] {
  return [...(typedOrders.get(mapping) ?? Object.keys(mapping))].map((key) => [key, mapping[key]]);
}

/** Unlike assignment, keeps the order of keys, and takes `__proto__` as a key like any other. */
export function put(mapping: Mapping, key: string, value: unknown): void {
  if (isSortedKey(key) && !typedOrders.has(mapping))
    keepOrder(mapping, new Set(Object.keys(mapping)));
  typedOrders.get(mapping)?.add(key);
  if (key !== "__proto__") mapping[key] = value;
  else Object.defineProperty(mapping, key, { value, enumerable: true, writable: true });
}

/** Drops the keys whose value is undefined. */
export function compact<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

/** Whether a value was given and is sound. */
export function isSound<T>(value: T | null | undefined): value is T {
  return value !== null && value !== undefined;
}

/** The list, if it and all its items are sound. */
export function allSound<T>(items: (T | null | undefined)[] | null | undefined): T[] | null {
  return items?.every(isSound) ? items : null;
}
