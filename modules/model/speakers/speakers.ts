// What each output plays. This is also the stored form, with defaults left out. Filters stay text
// until they are needed, since a band as an object costs XS's heap 112 bytes.
import { Refusal, within } from "../../util/errors.js";
import { toJson } from "../../util/json.js";
import { listOf, quote } from "../../util/words.js";
import { type Band, checkNumber } from "../eq/band.js";
import { splitLinkwitz } from "../eq/cookbook.js";
import { checkSwitch, EQ_LIMITS, MAX_BANDS_PER_CHANNEL } from "../eq/eq.js";
import { loadBands, storeBands } from "../eq/stored.js";
import { type Ports, portsOf } from "../preset/ports.js";
import { countBands, crossoverBands, PASSES, readCrossover, writeCrossover } from "./crossover.js";
import { INPUT_NAMES, NO_SOURCE, readSource, type Shares, writeSource } from "./source.js";

/** In the order in which they act. */
export interface Output {
  /** See source.ts. Without it, `plainSource` holds. */
  readonly source?: string;
  /** See crossover.ts. */
  readonly highpass?: string;
  readonly lowpass?: string;
  /** As an EQ stores them, with no side. */
  readonly bands?: string;
  /** In dB. */
  readonly gain?: number;
  readonly invert?: boolean;
  readonly mute?: boolean;
  /** In ms. */
  readonly delay?: number;
  /** The limiter's threshold, in dBFS at the pin. */
  readonly limit?: number;
}

export interface Speakers {
  /** The volume, in dB, below which bass and treble are lifted. */
  readonly loudness?: number;
  /** Up to four. */
  readonly outputs?: readonly Output[];
}

export const MAX_OUTPUTS = 4;
export const NO_SPEAKERS: Speakers = Object.freeze({});

export const SPEAKER_KEYS = Object.freeze(["loudness", "outputs"]);
export const OUTPUT_KEYS = Object.freeze([
  "source",
  ...PASSES,
  "bands",
  "gain",
  "invert",
  "mute",
  "delay",
  "limit",
] as const);

export const SPEAKER_LIMITS = Object.freeze({
  gain: EQ_LIMITS.preamp,
  delay: Object.freeze({ min: 0, max: 10, unit: " ms" }),
  limit: Object.freeze({ min: -60, max: 0, unit: " dB" }),
  loudness: Object.freeze({ min: -60, max: 0, unit: " dB" }),
});

/** With the largest EQ, this fits a preset's JSON. */
const MAX_JSON_LENGTH = 3500;

export function hasSpeakers(speakers: Speakers | undefined): speakers is Speakers {
  return speakers?.outputs !== undefined || speakers?.loudness !== undefined;
}

/** `index` counts from 0, here and below. */
export function outputAt(speakers: Speakers, index: number): Output {
  return speakers.outputs?.[index] ?? {};
}

/** Outputs 3 and 4 of a second DAC are silent until they are given something. */
export function plainSource(index: number, ports: Partial<Ports>): string {
  const { channels, spdif } = portsOf(ports);
  if (index < channels) return INPUT_NAMES[index] ?? NO_SOURCE;
  return (spdif === "on" && INPUT_NAMES[index - 2]) || NO_SOURCE;
}

/** Inputs that the host does not send get no share. */
export function sharesOf(speakers: Speakers, index: number, ports: Partial<Ports>): Shares {
  const shares = readSource(outputAt(speakers, index).source ?? plainSource(index, ports));
  return shares.map((share, input) => (input < portsOf(ports).channels ? share : 0));
}

export function hasSource(speakers: Speakers, index: number, ports: Partial<Ports>): boolean {
  return sharesOf(speakers, index, ports).some((share) => share !== 0);
}

/** The second-order sections that an output runs: its crossovers, and then its bands. */
export function sectionsOf(output: Output): Band[] {
  const crossovers = PASSES.flatMap((pass) => crossoverBands(pass, output[pass]));
  return [...crossovers, ...loadBands(output.bands).flatMap(splitLinkwitz)];
}

/** How many those are, without the cost of making them. A stored band is one section. */
export function countSections({ highpass, lowpass, bands }: Output): number {
  return countBands(highpass) + countBands(lowpass) + (bands?.split(";").length ?? 0);
}

function checkFields(
  what: string,
  value: unknown,
  keys: readonly string[],
): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new Refusal(`${what} must be an object`);
  }
  const stray = Object.keys(value).find((key) => !keys.includes(key));
  if (stray === undefined) return value as Record<string, unknown>;
  throw new Refusal(`there is no field ${quote(stray)} in ${what}, only ${listOf(keys, "and")}`);
}

/** Undefined for the default. */
function checkField(key: keyof Output, value: unknown, index: number): unknown {
  if (key === "invert" || key === "mute") return checkSwitch(key, value) || undefined;
  if (key === "limit") return checkNumber(key, value, SPEAKER_LIMITS.limit);
  if (key === "gain" || key === "delay") {
    return checkNumber(key, value, SPEAKER_LIMITS[key]) || undefined;
  }
  if (typeof value !== "string") throw new Refusal(`${key} must be a string`);
  if (key === "source") {
    const source = writeSource(readSource(value));
    return index < 2 && source === INPUT_NAMES[index] ? undefined : source;
  }
  if (key !== "bands") return writeCrossover(readCrossover(key, value));
  const bands = loadBands(value);
  if (bands.some(({ channel }) => channel !== "both")) throw new Refusal("its bands have no side");
  return storeBands(bands) || undefined;
}

function checkOutput(value: unknown, index: number): Output {
  const fields = checkFields("an output", value, OUTPUT_KEYS);
  const output: Record<string, unknown> = {};
  for (const key of OUTPUT_KEYS) {
    const checked = fields[key] === undefined ? undefined : checkField(key, fields[key], index);
    if (checked !== undefined) output[key] = checked;
  }
  if (countSections(output) <= MAX_BANDS_PER_CHANNEL) return output;
  throw new Refusal(
    `it takes at most ${MAX_BANDS_PER_CHANNEL} bands, and each 12 dB of a crossover counts as one`,
  );
}

/** Reads settings from anywhere, trusted or not, and returns their shortest form. */
export function checkSpeakers(value: unknown = NO_SPEAKERS): Speakers {
  const { loudness, outputs: list = [] } = checkFields("speakers", value, SPEAKER_KEYS);
  if (!Array.isArray(list) || list.length > MAX_OUTPUTS) {
    throw new Refusal(`outputs must be a list of at most ${MAX_OUTPUTS}`);
  }
  const outputs = list.map((each, index) =>
    within(`output ${index + 1}`, () => checkOutput(each, index)),
  );
  while (outputs.length > 0 && Object.keys(outputs.at(-1) ?? {}).length === 0) outputs.pop();
  const speakers = {
    ...(loudness !== undefined && {
      loudness: checkNumber("loudness", loudness, SPEAKER_LIMITS.loudness),
    }),
    ...(outputs.length > 0 && { outputs }),
  };
  if (toJson(speakers).length <= MAX_JSON_LENGTH) return speakers;
  throw new Refusal(`speaker settings can have at most ${MAX_JSON_LENGTH} characters as JSON`);
}

/** The settings with `change` made to some outputs. A field that it leaves undefined is removed. */
export function editOutputs(
  speakers: Speakers,
  indexes: readonly number[],
  change: (output: Output) => Output,
): Speakers {
  const outputs = INPUT_NAMES.map((_, index) => {
    const output = outputAt(speakers, index);
    return indexes.includes(index) ? { ...output, ...change(output) } : output;
  });
  return checkSpeakers({ ...speakers, outputs });
}
