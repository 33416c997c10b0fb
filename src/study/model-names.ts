import { listMethods } from "../analytic/methods.js";

export function solvesClosedModel(method: string): boolean {
  const kind = listMethods().find(({ name }) => name === method)?.kind;
  return kind === "exact" || kind === "approximate";
}

/** The method that stands for "the closed model" in a comparison: none if several solve it. */
export function closedMethodOf(compared: readonly { method: string }[]): string | undefined {
  const closed = compared.filter(({ method }) => solvesClosedModel(method));
  return closed.length === 1 ? closed[0].method : undefined;
}

/** What a sentence calls a method's answer. */
export function nameInProse(method: string, compared: readonly { method: string }[]): string {
  if (method === closedMethodOf(compared)) return "the closed model";
  return method === "open" ? "the open model" : method;
}
