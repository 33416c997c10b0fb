import { ackLengthOf } from "../../model/network.js";
import {
  createHistograms,
  type Histograms,
  pendingDelay,
  recordPendingDelay,
} from "../analysis/histograms.js";
import { BORN, type Records, SIZE, TIME } from "../kernel/records.js";
import { DELAY, type Observation, THROUGHPUT, TOTAL } from "./measures.js";
import type { World } from "./world.js";

const DELIVERED = 0;
const SUMMED_DELAY = 1;
const ACK_LENGTH = 2;
const WIDTH = 3;

/** The destinations, which measure each packet and turn it into its ack. */
export class Sinks {
  private readonly state: Float64Array;
  private readonly records: Records;
  private readonly channelCount: number;
  private readonly perUnitOfDelay: number;
  private histograms: Histograms<Uint32Array> | undefined = undefined;

  constructor({ layout, records }: World) {
    const { model } = layout;
    this.records = records;
    this.channelCount = model.channels.length;
    this.state = new Float64Array(WIDTH * this.channelCount);
    model.channels.forEach((channel, index) => {
      this.state[WIDTH * index + ACK_LENGTH] = ackLengthOf(model, channel);
    });
    this.perUnitOfDelay = model.links[0].capacity;
  }

  deliver(packet: number, channel: number): void {
    const { state } = this;
    const { floats } = this.records;
    const delay = floats[packet + TIME] - floats[packet + BORN];
    state[WIDTH * channel + DELIVERED]++;
    state[WIDTH * channel + SUMMED_DELAY] += delay;
    floats[packet + SIZE] = state[WIDTH * channel + ACK_LENGTH];
    if (this.histograms === undefined) return;
    pendingDelay[0] = delay * this.perUnitOfDelay;
    recordPendingDelay(this.histograms, channel);
  }

  startHistograms(): Histograms {
    this.histograms = createHistograms(this.channelCount, 1 / this.perUnitOfDelay);
    return this.histograms;
  }

  /** Deliveries, and the summed delay of the channels not left out. */
  totals(leftOut?: ReadonlySet<number>): [number, number] {
    let [delivered, delay] = [0, 0];
    for (let channel = 0; channel < this.channelCount; channel++) {
      delivered += this.state[WIDTH * channel + DELIVERED];
      if (!leftOut?.has(channel)) delay += this.state[WIDTH * channel + SUMMED_DELAY];
    }
    return [delivered, delay];
  }

  collect(observation: Observation): void {
    const add = (channel: number, delivered: number, delay: number) => {
      observation.addToChannel(channel, THROUGHPUT, delivered, observation.span);
      observation.addToChannel(channel, DELAY, delay, delivered);
    };
    add(TOTAL, ...this.totals());
    for (let channel = 0; channel < this.channelCount; channel++) {
      const at = WIDTH * channel;
      add(channel, this.state[at + DELIVERED], this.state[at + SUMMED_DELAY]);
      this.state[at + DELIVERED] = 0;
      this.state[at + SUMMED_DELAY] = 0;
    }
  }
}
