import { expect, test } from "vitest";
import { importModel } from "../../../src/index.js";

function imported(name, value) {
  const text = `<graphml><key id="k" for="edge" attr.name="${name}"/><graph>
    <node id="a"/><node id="b"/><edge source="a" target="b"><data key="k">${value}</data></edge>
  </graph></graphml>`;
  return importModel([{ file: "net.graphml", text }]);
}

test.each([
  ["bandwidth_MBps", 80e6],
  ["Bandwidth (MB/s)", 80e6],
  ["Bandwidth (Mb/s)", 10e6],
  ["bandwidthMbps", 10e6],
  ["BANDWIDTH_MBPS", 10e6],
  ["bandwidthBps", 10],
  ["capacity Gbit", 10e9],
])("10 under the name %s is %d bit/s", (name, capacity) => {
  expect(imported(name, 10).model.links[0].capacity).toBe(capacity);
});

test("a name that could mean bits or bytes is refused", () => {
  expect(() => imported("bandwidth mb/s", 10)).toThrow(/bits or bytes/);
});

test.each([
  ["latency_sec", 2],
  ["delay (msec)", 0.002],
])("2 under the name %s is %d s", (name, delay) => {
  expect(imported(name, 2).model.links[0].delay).toBe(delay);
});

test("an attribute that sounds like a figure and is not read is told", () => {
  expect(imported("rtt", 10).notes.join()).toContain('Left out these edge attributes: "rtt"');
});
