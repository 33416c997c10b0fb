import fc from "fast-check";

const NODES = ["a", "b", "c", "d"];
const between = (min, max) =>
  fc.integer({ min: 0, max: 100 }).map((i) => min + ((max - min) * i) / 100);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const shape = fc.constantFrom("exponential", "constant", "hyper", "burst2");

const channel = fc.record({
  nodes: fc.shuffledSubarray(NODES, { minLength: 2 }),
  splits: fc.boolean(),
  window: fc.constantFrom(1, 2, 5, "hops", "unlimited"),
  rate: fc.oneof(between(0.05, 1), fc.constant("unlimited")),
  arrivals: shape,
  whenBlocked: fc.constantFrom("drop", "wait"),
});

const recipes = fc.record({
  packets: shape,
  independence: fc.boolean(),
  mode: fc.constantFrom("instant", "delay", "standalone", "piggyback"),
  links: fc.array(fc.tuple(between(1000, 4000), between(0, 1)), { minLength: 6, maxLength: 6 }),
  processing: maybe(between(0.01, 0.3)),
  protocol: maybe(
    fc.record({
      window: fc.integer({ min: 1, max: 4 }),
      timeout: maybe(between(0.5, 6)),
      bitErrorRate: fc.constantFrom(0, 5e-5),
    }),
  ),
  channels: fc.array(channel, { minLength: 1, maxLength: 5 }),
});

/** Model documents on four fully linked nodes, in every mode, for any length of the second. */
export const networkMakers = recipes.map((recipe) => (second = 1) => {
  const pairs = NODES.flatMap((a, i) => NODES.slice(i + 1).map((b) => [a, b]));
  const { protocol, processing } = recipe;
  const document = {
    packets: { distribution: recipe.packets, mean: 1000 },
    independence: recipe.independence,
    acks: { mode: recipe.mode },
    linkProtocol: protocol && {
      ...protocol,
      header: 50,
      timeout: protocol.timeout && protocol.timeout * second,
    },
    nodes: processing && [{ name: "b", processing: processing * second }],
    links: pairs.map((pair, i) => ({
      between: pair,
      capacity: recipe.links[i][0] / second,
      delay: recipe.links[i][1] * second,
    })),
    channels: recipe.channels.map((c) => channelDocument(c, second)),
  };
  return JSON.parse(JSON.stringify(document));
});

function channelDocument({ nodes, splits, window, rate, arrivals, whenBlocked }, second) {
  const direct = [nodes[0], nodes.at(-1)];
  const routes = splits && nodes.length > 2 ? [nodes, direct] : [nodes];
  // Channels without a window stay light, so that no queue is unstable.
  const offered = window === "unlimited" ? 0.02 : rate;
  return {
    routes: routes.map((route) => ({ route })),
    window,
    ...(offered === "unlimited" ? { rate } : { rate: offered / second, arrivals, whenBlocked }),
  };
}
