// An estimate of the audio core's load with speaker settings. docs/speakers.md gives the method.
import { Refusal } from "../../util/errors.js";
import { BLOCKS_PER_SECOND } from "../eq/band-design.js";
import { bandsInUse, type Eq, FLAT_EQ, SIDES } from "../eq/eq.js";
import { CORE_HZ, checkLoad, estimateLoad, MAX_EQ_LOAD, PLAIN_LOAD } from "../eq/load.js";
import { portsOf } from "../preset/ports.js";
import type { Formats } from "../preset/preset.js";
import { hasLimiter, outputsInUse } from "./design.js";
import { countSections, hasSpeakers, type Output, type Speakers, sharesOf } from "./speakers.js";

// Each part's cycles for a frame and for a block, measured on a model of the chip and rounded up.
const FOR_A_FRAME = Object.freeze({
  pair: 24,
  loudness: 38,
  source: 10,
  crossfeed: 20,
  twinSection: 11.3,
  loneSection: 13.1,
  fade: 50,
  delay: 8,
  limiter: 22,
  spdif: 100,
  input: 45,
});
const FOR_A_BLOCK: Readonly<Partial<Record<Part, number>>> = Object.freeze({
  pair: 480,
  loudness: 200,
  twinSection: 50,
  loneSection: 58,
  fade: 400,
  delay: 50,
  limiter: 180,
});

type Part = keyof typeof FOR_A_FRAME;

/** The share of the core that `count` of a part take. */
function shareOf(part: Part, count: number | boolean, rate: number): number {
  const cycles = FOR_A_FRAME[part] * rate + (FOR_A_BLOCK[part] ?? 0) * BLOCKS_PER_SECOND;
  return (Number(count) * cycles) / CORE_HZ;
}

// Two channels with the same filters run side by side, all but their low shelves.
function shareOfSections(all: number, lone: number, rate: number): number {
  return shareOf("twinSection", all - lone, rate) + shareOf("loneSection", lone, rate);
}

function shareOfEq(eq: Eq, rate: number): number {
  const bands = SIDES.flatMap((side) => bandsInUse(eq, side, rate));
  const isTwin = bands.every(({ channel }) => channel === "both");
  const lone = bands.filter(({ type }) => !isTwin || type === "lowshelf").length;
  const mixing = shareOf("crossfeed", eq.mono || eq.crossfeed > 0, rate);
  return mixing + shareOfSections(bands.length, lone, rate);
}

function shareOfPair([left = {}, right = {}]: readonly Output[], rate: number): number {
  const all = countSections(left) + countSections(right);
  const isTwin = (["highpass", "lowpass", "bands"] as const).every(
    (key) => left[key] === right[key],
  );
  const shelves = (left.bands ?? "").split("LSC").length - 1;
  return shareOfSections(all, isTwin ? 2 * shelves : all, rate);
}

/** An output's first source is only copied, if its factor is 1. */
function countMixed(speakers: Speakers, index: number, formats: Formats): number {
  const shares = sharesOf(speakers, index, formats).filter((share) => share !== 0);
  return shares.length - Number(shares[0] === 1);
}

/** The share of the audio core at its worst: while the EQ or one pair of outputs is cross-faded. */
export function estimateSoundLoad(eq: Eq, speakers: Speakers, formats: Formats): number {
  const rate = Math.max(...formats.rates);
  if (!hasSpeakers(speakers)) return estimateLoad(eq, rate);
  const { channels, inputs, spdif } = portsOf(formats);
  const outputs = outputsInUse(speakers, formats);
  const chains = [shareOfEq(eq.enabled ? eq : FLAT_EQ, rate)];
  let load = PLAIN_LOAD + shareOf("pair", (channels + outputs.length) / 2, rate);
  // A change of volume runs the loudness filters, whether or not they are heard.
  load += shareOf("loudness", channels / 2, rate);
  load += shareOf("spdif", spdif === "on", rate) + shareOf("input", inputs, rate);
  for (let first = 0; first < outputs.length; first += 2) {
    const sources = countMixed(speakers, first, formats) + countMixed(speakers, first + 1, formats);
    chains.push(shareOf("source", sources, rate) + shareOfPair(outputs.slice(first), rate));
  }
  for (const { delay, limit } of outputs) {
    const waits = limit === undefined && hasLimiter(speakers, formats);
    load += shareOf("delay", Boolean(delay) || waits, rate);
    load += shareOf("limiter", limit !== undefined, rate);
  }
  for (const chain of chains) load += chain;
  return load + Math.max(...chains) + shareOf("fade", 1, rate);
}

/** Refuses what is too much work at the preset's highest rate, even while parts are off or muted. */
export function checkSoundLoad(eq: Eq, speakers: Speakers, formats: Formats): void {
  if (!hasSpeakers(speakers)) {
    checkLoad(eq, formats.rates);
    return;
  }
  const load = estimateSoundLoad({ ...eq, enabled: true }, speakers, formats);
  if (load <= MAX_EQ_LOAD) return;
  const rate = Math.max(...formats.rates);
  throw new Refusal(
    `the EQ and the speakers would take an estimated ${Math.ceil(100 * load)}% of the audio core ` +
      `at ${rate / 1000} kHz, and the limit is ${Math.round(100 * MAX_EQ_LOAD)}%; ` +
      "use fewer bands, or a preset with lower rates",
  );
}
