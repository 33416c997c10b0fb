/** Small .jmva texts, an element a line. */
export const closed = (name, population, more = "") =>
  `<closedclass name="${name}" population="${population}" ${more}/>`;

export const open = (name, rate) => `<openclass name="${name}" rate="${rate}"/>`;

/** `demands` gives each class a time, or a time and its visits. */
export function station(kind, name, demands, more = "") {
  const rows = Object.entries(demands).map(([chain, given]) => [chain, ...[given].flat()]);
  const tag = kind === "ld" ? "servicetimes" : "servicetime";
  return [
    `<${kind}station name="${name}" ${more}><servicetimes>`,
    ...rows.map(([chain, time]) => `<${tag} customerclass="${chain}">${time}</${tag}>`),
    "</servicetimes><visits>",
    ...rows.map(([chain, , visits = 1]) => `<visit customerclass="${chain}">${visits}</visit>`),
    `</visits></${kind}station>`,
  ].join("\n");
}

export function jmva(classes, stations, rest = "") {
  return `<?xml version="1.0" encoding="UTF-8"?>
<model><parameters><classes number="${classes.length}">
${classes.join("\n")}
</classes><stations number="${stations.length}">
${stations.join("\n")}
</stations></parameters>${rest}</model>`;
}
