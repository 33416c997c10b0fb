import { PacketloopError } from "./errors.js";
import { findWord, quote, suggest } from "./words.js";

/** What can be set on one kind of model: keys of the whole, and keys of its parts. */
export interface OverrideTable<M> {
  keys: Record<string, (value: string, model: M) => Partial<M>>;
  parts: Parts<M>[];
}

interface Parts<M> {
  noun: string;
  keys: string[];
  names(model: M): string[];
  /** Sets the key on the part with that name, or on every part. */
  set(model: M, key: string, value: string, name?: string): M;
}

interface PartsDefinition<M, P> {
  noun: string;
  of(model: M): P[];
  replace(model: M, parts: P[]): M;
  names(part: P): string[];
  keys: Record<string, (value: string, part: P, model: M) => Partial<P>>;
}

export function partsOf<M, P>({ noun, of, replace, names, keys }: PartsDefinition<M, P>): Parts<M> {
  return {
    noun,
    keys: Object.keys(keys),
    names: (model) => of(model).flatMap(names),
    set: (model, key, value, name) =>
      replace(
        model,
        of(model).map((part) =>
          name === undefined || names(part).includes(name)
            ? { ...part, ...keys[key](value, part, model) }
            : part,
        ),
      ),
  };
}

export function setKey<M>(table: OverrideTable<M>, model: M, key: string, value: string): M {
  const whole = findWord(key, Object.keys(table.keys));
  if (whole) return { ...model, ...table.keys[whole](value, model) };
  for (const parts of table.parts) {
    const common = findWord(key, parts.keys);
    if (common) return parts.set(model, common, value);
  }
  return setOnOnePart(table, model, key, value);
}

/** Names may hold dots themselves, so NAME.key is split at the known key that ends it. */
function setOnOnePart<M>(table: OverrideTable<M>, model: M, key: string, value: string): M {
  let mend: string | undefined;
  for (const parts of table.parts) {
    const names = parts.names(model);
    for (const own of parts.keys) {
      if (!key.toLowerCase().endsWith(`.${own.toLowerCase()}`)) continue;
      const name = key.slice(0, -own.length - 1);
      if (names.includes(name)) return parts.set(model, own, value, name);
      mend ??= `no ${parts.noun} is named ${quote(name)}; ${suggest(name, names, 8)}`;
    }
    const owner = names.find((name) => key.startsWith(`${name}.`));
    if (owner !== undefined) {
      const own = key.slice(owner.length + 1);
      mend ??= `a ${parts.noun} has no key ${quote(own)}; ${suggest(own, parts.keys)}`;
    }
  }
  const known = new Set([...table.parts.flatMap(({ keys }) => keys), ...Object.keys(table.keys)]);
  throw new PacketloopError(mend ?? `unknown key; ${suggest(key, [...known])}`);
}
