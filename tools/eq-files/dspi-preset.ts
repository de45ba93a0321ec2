// DSPi Console's .dspipreset file: the whole device, with its matrix, as JSON.
import { type Band, type BandType, makeBand } from "../../modules/model/eq/band.js";
import { firstOrderQ } from "../../modules/model/eq/shelf.js";
import type { ParsedEq } from "../../modules/model/eq-text/parser.js";
import { MAX_OUTPUTS } from "../../modules/model/speakers/speakers.js";
import { Refusal, within } from "../../modules/util/errors.js";
import { quote } from "../../modules/util/words.js";
import { band, crossover, factorOf, type Stage } from "./chain.js";
import { Fields } from "./fields.js";
import { Network, type Term } from "./network.js";
import type { ReadOptions } from "./options.js";
import { parseJsonLines } from "./text.js";

/** By DSPi's numbers. 0 is flat. */
const TYPES: readonly (BandType | undefined)[] = [
  undefined,
  ...(["peak", "lowshelf", "highshelf", "lowpass", "highpass", "notch", "allpass"] as const),
  ...(["allpass1", "lowshelf", "highshelf", "linkwitz", "lowpass1", "highpass1"] as const),
];
const FIRST_ORDER_SHELVES = [9, 10];
const FIRST_CROSSOVER = 32;
/** Each has a number for its low-pass, and the next for its high-pass. */
const CROSSOVERS = "LR2 LR4 LR6 LR8 BW1 BW2 BW3 BW4 BW5 BW6 BW7 BW8 BE2 BE4 BE6 BE8".split(" ");
const EFFECTS = ["loudness", "crossfeed", "leveller", "psybass", "subharm", "tube"];

/** In files that have only a `channelId`. */
const FIRST_OUTPUT_ID = 2;
const THIRD_INPUT_ID = 11;

export function isDspiPreset(lines: readonly string[]): boolean {
  const has = (key: string): boolean => lines.some((line) => line.includes(`"${key}"`));
  return has("schemaVersion") && has("channelId");
}

function readBand(number: number, frequency: number, fields: Fields): Band {
  const type = TYPES[number];
  if (!type) throw new Refusal(`DSPi's filter type ${number} is not supported`);
  const [gain, q] = [fields.number("gain", 0), fields.number("q", Math.SQRT1_2)];
  if (type.endsWith("1")) return band(type, frequency);
  if (type === "linkwitz") {
    return makeBand({
      type,
      frequency,
      width: q,
      target: { frequency: gain, q: fields.number("qp") },
    });
  }
  if (FIRST_ORDER_SHELVES.includes(number)) return band(type, frequency, gain, firstOrderQ(gain));
  return band(type, frequency, /peak|shelf/.test(type) ? gain : 0, q);
}

function readFilter(fields: Fields): Stage {
  const number = fields.number("type");
  if (number === 0 || fields.flag("bypass")) return { bands: [] };
  const frequency = fields.number("freqHz");
  const name = CROSSOVERS[Math.floor((number - FIRST_CROSSOVER) / 2)];
  if (!name) return { bands: [readBand(number, frequency, fields)] };
  const pass = number % 2 ? "highpass" : "lowpass";
  return crossover(name.slice(0, 2), pass, frequency, Number(name.slice(2)));
}

const listed = (fields: Fields, key: string): Fields[] =>
  fields.has(key) ? fields.groups(key) : [];
const isOn = (fields: Fields, key: string): boolean =>
  fields.has(key) && fields.group(key).flag("enabled");
const nameOf = (channel: Fields): string => quote(channel.text("name", ""));

function addChannel(network: Network, at: number, channel: Fields, factor: number): void {
  within(`channel ${nameOf(channel)}`, () => {
    const filters = [...listed(channel, "crossover"), ...listed(channel, "eq")];
    for (const filter of filters) network.add(at, readFilter(filter));
    const delay = channel.number("outputDelayMs", channel.number("delayMs", 0));
    network.add(at, { bands: [], factor, delay });
    if (channel.flag("muted")) network.add(at, { bands: [], factor: 0 });
    if (!isOn(channel, "limiter")) return;
    network.add(at, { bands: [], limit: factorOf(channel.group("limiter").number("thresholdDb")) });
  });
}

/** By their indexes, which the matrix uses. */
function channelsOf(file: Fields, areOutputs: boolean): Map<number, Fields> {
  const found = new Map<number, Fields>();
  for (const channel of file.groups("channels")) {
    if (channel.flag("isOutput") !== areOutputs) continue;
    const id = channel.number("channelId");
    const index = areOutputs
      ? channel.number("outputIndex", id - FIRST_OUTPUT_ID)
      : channel.number("inputIndex", id < THIRD_INPUT_ID ? id : id - THIRD_INPUT_ID + 2);
    if (found.has(index)) throw new Refusal(`channel ${nameOf(channel)} has another's number`);
    found.set(index, channel);
  }
  return found;
}

/** What each enabled output adds up, of the first `inputs`. */
function readMatrix(file: Fields, inputs: number, network: Network): Map<number, Term[]> {
  const outputs = channelsOf(file, true);
  const rows = new Map<number, Term[]>();
  for (const point of file.groups("matrix").filter((each) => each.flag("enabled"))) {
    const [input, output] = [point.number("input"), point.number("output")];
    const channel = outputs.get(output);
    if (!channel) throw new Refusal(`the matrix feeds output ${output}, whose filters are missing`);
    if (!channel.flag("enabled", true)) continue;
    if (input >= inputs) {
      network.note(`DSPi's inputs after the first ${inputs} were left out`);
      continue;
    }
    const factor = (point.flag("invert") ? -1 : 1) * factorOf(point.number("gainDb", 0));
    rows.set(output, [...(rows.get(output) ?? []), [input, factor]]);
  }
  return rows;
}

/** DSPi's output for each of ours. Later ones, such as its subwoofer's, fill a free 3 or 4. */
function placeOutputs(playing: number[]): (number | undefined)[] {
  const later = playing.filter((index) => index >= MAX_OUTPUTS).sort((a, b) => a - b);
  const places = [0, 1, 2, 3].map((index) => {
    if (playing.includes(index)) return index;
    return index < 2 ? undefined : later.shift();
  });
  if (later.length === 0) return places;
  throw new Refusal("it plays more outputs after its first pair than the two that Tactus has");
}

function checkSettings(file: Fields, network: Network): number[] {
  if (file.number("schemaVersion") !== 1) throw new Refusal("only DSPi's schemaVersion 1 is read");
  const global = file.has("global") ? file.group("global") : new Fields({}, "global");
  if (global.flag("bypass")) throw new Refusal("it was saved with DSPi's bypass on");
  if (isOn(file, "upmix")) throw new Refusal("DSPi's upmixer is not supported");
  for (const effect of EFFECTS) {
    if (isOn(file, effect)) network.note(`DSPi's ${effect} was left out`);
  }
  const volume = global.number("masterVolumeDb", 0);
  if (volume < 0) network.note(`DSPi's master volume of ${volume} dB was left out: start quietly`);
  return global.has("inputPreampsDb") ? global.numbers("inputPreampsDb") : [];
}

export function readDspiPreset(lines: readonly string[], { preset }: ReadOptions): ParsedEq {
  const file = new Fields(parseJsonLines(lines), "a DSPi preset");
  const inputs = preset?.channels ?? 2;
  const network = new Network(inputs);
  const preamps = checkSettings(file, network);
  for (const [index, channel] of channelsOf(file, false)) {
    if (index < inputs) addChannel(network, index, channel, factorOf(preamps[index] ?? 0));
  }
  const rows = readMatrix(file, inputs, network);
  if (rows.size === 0) throw new Refusal("its matrix sends nothing to any output");
  const places = placeOutputs([...rows.keys()]);
  within("the matrix", () => network.mix(places.map((index) => rows.get(index ?? -1) ?? [])));
  const outputs = channelsOf(file, true);
  places.forEach((index, at) => {
    const channel = outputs.get(index ?? -1);
    if (!channel) return;
    addChannel(network, at, channel, factorOf(channel.number("gainDb", 0)));
    if (index !== at) network.note(`DSPi's ${nameOf(channel)} is on output ${at + 1}`);
  });
  return network.finish(preset);
}
