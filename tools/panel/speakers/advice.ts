// What a listener would want to be told about speaker settings. Outputs are counted from 0.
import { checkNumber } from "../../../modules/model/eq/band.js";
import type { Sound } from "../../../modules/model/library/sound.js";
import type { Ports } from "../../../modules/model/preset/ports.js";
import type { Formats } from "../../../modules/model/preset/preset.js";
import {
  CROSSOVER_LIMIT,
  type Crossover,
  crossoverBands,
  PASSES,
  type Pass,
  readCrossover,
  writeCrossover,
} from "../../../modules/model/speakers/crossover.js";
import { outputsInUse } from "../../../modules/model/speakers/design.js";
import { peakGain } from "../../../modules/model/speakers/headroom.js";
import {
  editOutputs,
  outputAt,
  type Speakers,
  sharesOf,
} from "../../../modules/model/speakers/speakers.js";
import { add, decibelsOf, responseOfBands, scaled } from "./response.js";

const RATE = 48000;
/** How much more two outputs must give with one inverted, for that to be advised. */
const CANCELLATION_DB = 6;

/** Refuses a frequency that is out of range, in words that need no knowledge of the text form. */
export function textOfCrossover({ slope, frequency }: Crossover): string {
  const checked = checkNumber("a crossover’s frequency", frequency, CROSSOVER_LIMIT);
  return writeCrossover({ slope, frequency: checked });
}

/** The crossovers, as in "LR24 80", that are one output's low-pass and another's high-pass. */
export function sharedCrossovers(speakers: Speakers, ports: Partial<Ports>): string[] {
  const outputs = outputsInUse(speakers, ports);
  const lowpasses = new Set(outputs.flatMap(({ lowpass }) => lowpass ?? []));
  return [...lowpasses].filter((text) => outputs.some(({ highpass }) => highpass === text));
}

export function moveCrossover(speakers: Speakers, from: string, to: string): Speakers {
  return editOutputs(speakers, [0, 1, 2, 3], (output) =>
    Object.fromEntries(PASSES.filter((pass) => output[pass] === from).map((pass) => [pass, to])),
  );
}

/** By their crossovers and polarity alone: a delay or a band is there for the drivers' own phase. */
function cancels(speakers: Speakers, ports: Partial<Ports>, low: number, high: number): boolean {
  const [below, above] = [outputAt(speakers, low), outputAt(speakers, high)];
  if (low === high || !below.lowpass || !above.highpass) return false;
  const top = readCrossover("lowpass", below.lowpass).frequency;
  const bottom = readCrossover("highpass", above.highpass).frequency;
  const others = sharesOf(speakers, high, ports);
  const common = sharesOf(speakers, low, ports).reduce(
    (sum, a, i) => sum + a * (others[i] ?? 0),
    0,
  );
  if (common === 0 || Math.abs(Math.log2(top / bottom)) > 1) return false;

  const at = (pass: Pass, text: string, gain: number) =>
    responseOfBands(crossoverBands(pass, text), gain, RATE)(Math.sqrt(top * bottom));
  const sign = Math.sign(common) * (below.invert === above.invert ? 1 : -1);
  const [a, b] = [at("lowpass", below.lowpass, 1), at("highpass", above.highpass, sign)];
  return decibelsOf(add(a, scaled(b, -1))) - decibelsOf(add(a, b)) > CANCELLATION_DB;
}

/** The outputs to invert, so that none cancels another where they cross, as LR12 and LR36 do. */
export function cancellingOutputs(speakers: Speakers, ports: Partial<Ports>): number[] {
  const all = [...outputsInUse(speakers, ports).keys()];
  const clash = (a: number, b: number): boolean =>
    cancels(speakers, ports, a, b) || cancels(speakers, ports, b, a);
  return all.filter((later) => all.slice(0, later).some((earlier) => clash(earlier, later)));
}

export function invertOutputs(speakers: Speakers, indexes: readonly number[]): Speakers {
  return editOutputs(speakers, indexes, ({ invert }) => ({ invert: !invert }));
}

/** For each output, the dB by which a tone can pass full scale. A limiter leaves none. */
export function excessesOf({ eq, speakers }: Sound, formats: Formats): number[] {
  return outputsInUse(speakers, formats).map((_, index) => peakGain(eq, speakers, index, formats));
}
