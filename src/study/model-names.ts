import { listMethods } from "../analytic/methods.js";

/** The method that stands for "the closed model" in a comparison: none if several solve it. */
export function closedMethodOf(compared: readonly { method: string }[]): string | undefined {
  const closed = listMethods().filter(
    ({ name, kind }) =>
      (kind === "exact" || kind === "approximate") &&
      compared.some(({ method }) => method === name),
  );
  return closed.length === 1 ? closed[0].name : undefined;
}

/** What a sentence calls a method's answer. */
export function nameInProse(method: string, compared: readonly { method: string }[]): string {
  if (method === closedMethodOf(compared)) return "the closed model";
  return method === "open" ? "the open model" : method;
}
