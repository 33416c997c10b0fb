/** The product-form solution by a sum over every state. Shares nothing with the solvers. */

/** Open loads in these tests are at most 0.6, so the terms left out are below 1e-20. */
const MOST_OPEN_CUSTOMERS = 200;

function rateOf({ discipline, servers = 1, speedup }, present) {
  if (discipline === "delay") return present;
  return speedup ? speedup[Math.min(present, speedup.length) - 1] : Math.min(present, servers);
}

/** The weight of `counts` closed customers at a station, and then the means of the open ones and of 1 / all. */
function stateOf(station, demands, counts, openLoad) {
  let term = 1;
  let closed = 0;
  counts.forEach((count, k) => {
    for (let n = 1; n <= count; n++) term *= (demands[k] * ++closed) / n / rateOf(station, closed);
  });
  let weight = 0;
  let open = 0;
  let each = 0;
  let openShare = 0;
  for (let j = 0; j <= MOST_OPEN_CUSTOMERS && term > 0; j++) {
    weight += term;
    open += j * term;
    each += term / (closed + j || 1);
    openShare += (j * term) / (closed + j || 1);
    term *= (openLoad * (closed + j + 1)) / (j + 1) / rateOf(station, closed + j + 1);
  }
  return { weight, open: open / weight, each: each / weight, openShare: openShare / weight };
}

function upTo([first, ...rest]) {
  if (first === undefined) return [[]];
  return upTo(rest).flatMap((tail) => Array.from({ length: first + 1 }, (_, n) => [n, ...tail]));
}

function sumOverStates(places, population) {
  const zeros = () => places.map(() => ({ closed: population.map(() => 0), open: 0 }));
  const [sums, shares] = [zeros(), zeros()];
  function place(at, left) {
    if (at === places.length) return [{ weight: 1, parts: [] }];
    const { station, demands, openLoad } = places[at];
    return (at === places.length - 1 ? [left] : upTo(left)).flatMap((counts) => {
      const { weight, ...means } = stateOf(station, demands, counts, openLoad);
      if (weight === 0) return [];
      const others = left.map((n, k) => n - counts[k]);
      return place(at + 1, others).map((rest) => ({
        weight: weight * rest.weight,
        parts: [{ counts, ...means }, ...rest.parts],
      }));
    });
  }
  let total = 0;
  for (const { weight, parts } of place(0, population)) {
    total += weight;
    parts.forEach(({ counts, open, each, openShare }, at) => {
      sums[at].open += weight * open;
      shares[at].open += weight * openShare;
      for (const [k, count] of counts.entries()) {
        sums[at].closed[k] += weight * count;
        shares[at].closed[k] += weight * count * each;
      }
    });
  }
  return { total, sums, shares };
}

/**
 * Takes a model file's contents, with one visit to each station. `queue` and `busy`, the mean of
 * a chain's share of those present, are by station and chain.
 */
export function bruteForce({ stations, chains }) {
  const places = stations.map((station) => {
    const demands = chains.map(({ service }) => service[station.name] ?? 0);
    const openLoad = chains.reduce((sum, { rate = 0 }, k) => sum + rate * demands[k], 0);
    return { station, demands, openLoad };
  });
  const thinkTimes = chains.map(({ thinkTime = 0 }) => thinkTime);
  places.push({ station: { discipline: "delay" }, demands: thinkTimes, openLoad: 0 });
  const population = chains.map(({ population = 0 }) => population);
  const { total, sums, shares } = sumOverStates(places, population);
  const throughput = chains.map(({ rate }, k) => {
    if (population[k] === 0) return rate ?? 0;
    return sumOverStates(places, population.with(k, population[k] - 1)).total / total;
  });
  const byChain = (sums) =>
    stations.map((_, at) => {
      const { demands, openLoad } = places[at];
      return chains.map(({ rate }, k) => {
        const isOpenHere = rate && demands[k] > 0;
        return (
          (isOpenHere ? (sums[at].open * rate * demands[k]) / openLoad : sums[at].closed[k]) / total
        );
      });
    });
  return { throughput, queue: byChain(sums), busy: byChain(shares) };
}
