/** Hsieh and Lam (1988), Section 3.1: Table 3 and its two variations. */
import { max, mean } from "simple-statistics";
import { applyOverrides, type Overrides, solve } from "../../dist/index.js";
import { code, type Findings, holdsIf, percent, table } from "./page.js";
import { errors, exampleNetwork, meanAndWorst } from "./shared.js";

/** Table 3, chains 1 to 20. */
const PRINTED = {
  exact: [
    3.0946, 3.0995, 1.3954, 1.8674, 2.7153, 3.0215, 1.0678, 2.0149, 3.0655, 2.2768, 3.2901, 3.1181,
    1.6333, 1.3055, 3.0215, 2.197, 3.3054, 1.1794, 3.3054, 1.8674,
  ],
  "pam-basic": [
    3.021, 3.069, 1.764, 1.923, 2.784, 2.974, 1.307, 2.07, 2.989, 2.148, 3.258, 3.058, 1.607, 1.63,
    2.974, 2.254, 3.279, 1.431, 3.279, 1.923,
  ],
  "pam-improved": [
    3.021, 3.069, 1.437, 1.923, 2.784, 2.974, 1.065, 2.07, 2.989, 2.148, 3.258, 3.058, 1.607, 1.327,
    2.974, 2.254, 3.279, 1.166, 3.279, 1.923,
  ],
};
const COLUMNS = [
  { method: "exact", decimals: 4, total: "47.8417" },
  { method: "pam-basic", decimals: 3, total: "48.744" },
  { method: "pam-improved", decimals: 3, total: "47.606" },
] as const;

function variation(name: string, set: Overrides) {
  const model = applyOverrides(exampleNetwork("twelve-nodes"), set);
  const results = COLUMNS.map(({ method }) => solve(model, { method }));
  const [, basic, improved] = results.map((result) => errors(result, results[0]));
  const busiest = max(results[0].links.map(({ utilization }) => utilization));
  return { name, results, basic, improved, busiest };
}

export function pamExample(): Findings {
  const asPrinted = variation("as printed", {});
  const widened = variation("link 3-10 at 4,800 bit/s", { "3-10.capacity": 4800 });
  const slowed = variation("sources at 0.5 s", { interarrival: 0.5 });
  const columnClaims = COLUMNS.map(({ method, decimals, total }, i) => {
    const result = asPrinted.results[i];
    const gaps = result.channels.map(({ throughput }, k) =>
      Math.abs(Number(throughput.toFixed(decimals)) - PRINTED[method][k]),
    );
    const same = gaps.filter((gap) => gap === 0).length;
    const others = same < gaps.length ? `, the rest within ${max(gaps).toFixed(decimals)}` : "";
    const isNear = same < gaps.length && max(gaps) < 5 * 10 ** -decimals;
    return {
      claim: `Table 3, ${code(method)}`,
      printed: `total ${total}`,
      ours: `total ${result.total.throughput.toFixed(decimals)}; ${same} of ${gaps.length} chains to the last digit${others}`,
      verdict: isNear ? ("nearly holds" as const) : holdsIf(same === gaps.length),
    };
  });
  return {
    title: "PAM on the twelve-node network (1988, Section 3.1)",
    claims: [
      ...columnClaims,
      {
        claim: "Without the bottleneck, `pam-basic` errs little on every chain",
        printed: "below 5%",
        ours: `at most ${percent(max(widened.basic))}`,
        verdict: holdsIf(max(widened.basic) < 0.05),
      },
      {
        claim: "Slower sources shrink the errors of `pam-basic`",
        printed: "in words",
        ours: `mean ${percent(mean(asPrinted.basic))} to ${percent(mean(slowed.basic))}`,
        verdict: holdsIf(mean(slowed.basic) < mean(asPrinted.basic)),
      },
    ],
    blocks: [
      `Errors in a chain's throughput on \`models/twelve-nodes.yaml\`. A column of Table 3 nearly holds if it differs by under
five in the last digit. A link here has one capacity, so the first variation widens both directions; the paper names one.`,
      table(
        ["Network", "Busiest link", "Printed", "`pam-basic`", "`pam-improved`"],
        [asPrinted, widened, slowed].map(({ name, busiest, basic, improved }, i) => [
          name,
          busiest.toFixed(3),
          ["0.990", "0.870", "none"][i],
          meanAndWorst(basic),
          meanAndWorst(improved),
        ]),
      ),
    ],
    data: {
      "twelve-nodes": [asPrinted, widened, slowed].flatMap(({ name: network, results }) =>
        COLUMNS.flatMap(({ method }, i) =>
          results[i].channels.map(({ name: chain, throughput }, k) => {
            const printed = network === asPrinted.name ? PRINTED[method][k] : undefined;
            return { network, method, chain, throughput, printed };
          }),
        ),
      ),
    },
  };
}
