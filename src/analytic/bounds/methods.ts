import type { Method } from "../method.js";
import { planAsymptoticBounds } from "./asymptotic.js";
import { planBalancedBounds } from "./balanced.js";
import { planProportionalBounds } from "./proportional.js";

export const BOUND_METHODS: readonly Method[] = [
  {
    name: "asymptotic-bounds",
    summary: "from no waiting to waiting for everyone",
    kind: "bounds",
    solves: "any chains, all closed or all open",
    plan: planAsymptoticBounds,
    takesOpenChains: true,
  },
  {
    name: "balanced-bounds",
    summary: "from the mean demand to the largest",
    kind: "bounds",
    solves: "one chain, closed or open",
    plan: planBalancedBounds,
    takesOpenChains: true,
  },
  {
    name: "proportional-bounds",
    summary: "from queues in proportion to powers of demand",
    kind: "bounds",
    solves: "one closed chain",
    plan: planProportionalBounds,
    takesOpenChains: true,
  },
];
