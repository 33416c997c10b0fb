/** Values of XML elements, with each fault told at its line. */
import { attempt, PacketloopError } from "../../model/errors.js";
import { listOf, quote, suggest } from "../../model/words.js";
import type { Problems } from "../problems.js";
import type { Element } from "../xml.js";

export function attribute(element: Element, name: string): string | undefined {
  return element.attributes.get(name)?.trim() || undefined;
}

/** Such as `listation "cpu"`. */
export function labelOf(element: Element): string {
  const name = attribute(element, "name");
  return name === undefined ? element.name : `${element.name} ${quote(name)}`;
}

/** Runs `read`, and notes its refusal as a problem of `what`. */
export function checked<T>(what: string, line: number, problems: Problems, read: () => T) {
  const outcome = attempt(read);
  if (!(outcome instanceof PacketloopError)) return outcome;
  return problems.add([], `${what}: ${outcome.message}`, line);
}

/** Without a `fallback`, the attribute must be there. */
export function numberIn(
  element: Element,
  name: string,
  parse: (text: string) => number,
  problems: Problems,
  fallback?: string,
): number | null {
  return checked(`${labelOf(element)}, ${name}`, element.line, problems, () => {
    const text = attribute(element, name) ?? fallback;
    if (text === undefined) throw new PacketloopError(`is missing; add ${name}="..."`);
    return parse(text);
  });
}

/** "1.0;1.5;" */
export function itemsOf(list: string): string[] {
  return list
    .replace(/;\s*$/, "")
    .split(";")
    .map((item) => item.trim());
}

/** The members of <classes> or <stations>, by name. */
export function membersOf(list: Element, kinds: string[], problems: Problems) {
  const members = new Map<string, Element>();
  for (const member of list.children) {
    const name = attribute(member, "name");
    const fault = (message: string) =>
      problems.add([], `${labelOf(member)}: ${message}`, member.line);
    if (!kinds.includes(member.name)) fault(`unknown kind; ${suggest(member.name, kinds)}`);
    if (name === undefined) fault('has no name; add name="..."');
    else if (!members.has(name)) members.set(name, member);
    else fault(`line ${members.get(name)?.line} has that name too; rename one`);
  }
  const [stated, count] = [attribute(list, "number"), list.children.length];
  if (count === 0) {
    problems.add([], `<${list.name}> is empty; add a ${listOf(kinds, 5, "or")}`, list.line);
  } else if (stated !== undefined && Number(stated) !== count) {
    const message = `<${list.name}> says number=${quote(stated)} and holds ${count}, which are all read`;
    problems.warn([], message, list.line);
  }
  return members;
}

/** Tells of the children that the reader does not know, and of those that it has met before. */
export function checkChildren(parent: Element, known: string[], problems: Problems): void {
  const seen = new Set<string>();
  for (const { name, line } of parent.children) {
    if (!known.includes(name)) problems.warn([], `<${name}> is unknown here, and left out`, line);
    else if (seen.has(name) && name !== "solutions") {
      problems.add([], `<${name}> is given twice; keep one`, line);
    }
    seen.add(name);
  }
}
