// Crossover filters, written as in "LR24 2500": the family, its dB an octave, and the frequency.
import { Refusal } from "../../util/errors.js";
import { quote, readNumber } from "../../util/words.js";
import { type Band, checkNumber, makeBand, short } from "../eq/band.js";

export const PASSES = Object.freeze(["highpass", "lowpass"] as const);
export type Pass = (typeof PASSES)[number];

/** Linkwitz-Riley, Butterworth and Bessel. */
export const SLOPES: readonly string[] = Object.freeze(
  "LR12 LR24 LR36 LR48 BW6 BW12 BW18 BW24 BW30 BW36 BW42 BW48 BE12 BE18 BE24 BE30 BE36 BE42 BE48".split(
    " ",
  ),
);

/** Within this, every section of every slope is a band that fits 44.1 kHz. */
export const CROSSOVER_LIMIT = Object.freeze({ min: 15, max: 10000, unit: " Hz" });

/** From the second order on: each section's frequency, for -3 dB at 1, and its Q if it has one. */
const BESSEL = Object.freeze([
  "1.27202 0.5773503",
  "1.322676;1.447617 0.6910466",
  "1.430172 0.5219346;1.603358 0.8055383",
  "1.502316;1.556347 0.5635356;1.755378 0.9164774",
  "1.603919 0.5103178;1.689168 0.6111945;1.904708 1.023314",
  "1.684368;1.716356 0.5323557;1.822417 0.6608214;2.049491 1.126258",
  "1.778466 0.5059911;1.832093 0.5596092;1.953196 0.7108521;2.188726 1.225669",
]);

export interface Crossover {
  readonly slope: string;
  readonly frequency: number;
}

/** A frequency alone is LR24. Linkwitz-Riley filters also go by their order, as in LR4. */
export function readCrossover(pass: string, text: string): Crossover {
  const [, name = "LR24", hertz = "", kilo] =
    /^(?:([a-z]{2}\d\d?)[ ,:@]+)?([\d.,]{1,20}) ?(k?)(?:hz)?$/i.exec(text) ?? [];
  const slope = name.toUpperCase().replace(/^LR([248])$/, (_, order) => `LR${6 * order}`);
  const frequency = readNumber(hertz);
  if (frequency === undefined || !SLOPES.includes(slope)) {
    throw new Refusal(
      `${pass} is a slope and a frequency, as in "LR24 2500", not ${quote(text)}; ` +
        "the slopes are LR12 to LR48 in steps of 12, and BW6 and BE12 up to 48 in steps of 6",
    );
  }
  const checked = checkNumber(pass, frequency * (kilo ? 1000 : 1), CROSSOVER_LIMIT);
  return { slope, frequency: short(checked) };
}

export function writeCrossover({ slope, frequency }: Crossover): string {
  return `${slope} ${frequency}`;
}

/** Its frequency as a share of a low-pass's, and no Q if it is of first order. */
export type Section = [scale: number, q?: number];

/** Those of lowest Q first, here and below. */
export function butterworthSections(order: number): Section[] {
  const sections: Section[] = order % 2 === 1 ? [[1]] : [];
  for (let k = order >> 1; k > 0; k--) {
    sections.push([1, 0.5 / Math.sin(((2 * k - 1) * Math.PI) / (2 * order))]);
  }
  return sections;
}

function sectionsOfSlope(slope: string): Section[] {
  const order = Number(slope.slice(2)) / 6;
  if (slope.startsWith("BW")) return butterworthSections(order);
  if (slope.startsWith("BE")) {
    return (BESSEL[order - 2] ?? "")
      .split(";")
      .map((text) => text.split(" ").map(Number) as Section);
  }
  // A Butterworth filter twice. Its two first-order sections make one with a Q of a half.
  return butterworthSections(order / 2).flatMap((each): Section[] =>
    each[1] ? [each, each] : [[1, 0.5]],
  );
}

/** For text that `writeCrossover` has written. */
export function countBands(text: string | undefined): number {
  return text === undefined ? 0 : Math.ceil(Number.parseInt(text.slice(2), 10) / 12);
}

export function bandsOfSections(pass: Pass, frequency: number, sections: Section[]): Band[] {
  return sections.map(([scale, width]) =>
    makeBand({
      type: width ? pass : `${pass}1`,
      frequency: pass === "lowpass" ? frequency * scale : frequency / scale,
      width,
    }),
  );
}

/** The bands that make the filter. */
export function crossoverBands(pass: Pass, text: string | undefined): Band[] {
  if (text === undefined) return [];
  const { slope, frequency } = readCrossover(pass, text);
  return bandsOfSections(pass, frequency, sectionsOfSlope(slope));
}
