// What a tone at one input becomes at each output, in level and phase, at full volume.
import type { Band } from "../../../modules/model/eq/band.js";
import { crossfeedShare, crossfeedStep } from "../../../modules/model/eq/crossfeed.js";
import { bandsInUse, type Eq, FLAT_EQ, factorOfSide, SIDES } from "../../../modules/model/eq/eq.js";
import { prototypeOf, warp } from "../../../modules/model/eq/prototype.js";
import type { Sound } from "../../../modules/model/library/sound.js";
import type { Ports } from "../../../modules/model/preset/ports.js";
import { outputsInUse, planOutput } from "../../../modules/model/speakers/design.js";

export type Phasor = readonly [real: number, imaginary: number];
export type Response = (hertz: number) => Phasor;

const FLOOR_DB = -300;

export function add(...terms: Phasor[]): Phasor {
  return terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
}

export function scaled([real, imaginary]: Phasor, factor: number): Phasor {
  return [real * factor, imaginary * factor];
}

function times([a, b]: Phasor, [c, d]: Phasor): Phasor {
  return [a * c - b * d, a * d + b * c];
}

function over(dividend: Phasor, [c, d]: Phasor): Phasor {
  return scaled(times(dividend, [c, -d]), 1 / (c * c + d * d));
}

function lateBy(frames: number, hertz: number, rate: number): Phasor {
  const angle = (-2 * Math.PI * hertz * frames) / rate;
  return [Math.cos(angle), Math.sin(angle)];
}

export function decibelsOf(phasor: Phasor): number {
  return Math.max(20 * Math.log10(Math.hypot(...phasor)), FLOOR_DB);
}

export function responseOfBands(bands: readonly Band[], gain: number, rate: number): Response {
  const filters = bands.map((band) => prototypeOf(band, rate));
  return (hertz) => {
    const w = warp(hertz, rate);
    return filters.reduce<Phasor>(
      (sofar, [n2, n1, n0, d2, d1, d0]) =>
        times(sofar, over([n0 - n2 * w * w, n1 * w], [d0 - d2 * w * w, d1 * w])),
      [gain, 0],
    );
  };
}

/** What the left and the right side of the EQ make of one of them. */
function responsesOfEq(eq: Eq, input: number, rate: number): Response[] {
  const step = crossfeedStep(rate);
  const crossed: Response = (hertz) => {
    const lowpass = over([step, 0], add([1, 0], scaled(lateBy(1, hertz, rate), step - 1)));
    return eq.mono ? [0.5, 0] : scaled(lowpass, crossfeedShare(eq));
  };
  return SIDES.map((side, index) => {
    const bands = responseOfBands(bandsInUse(eq, side, rate), factorOfSide(eq, side), rate);
    const isOwn = (index === input) !== eq.swap;
    return (hertz) =>
      times(bands(hertz), isOwn ? add([1, 0], scaled(crossed(hertz), -1)) : crossed(hertz));
  });
}

/** `input` counts L, R, 3 and 4 from 0. The EQ acts on the first two alone. */
export function responsesOfOutputs(
  { eq, speakers }: Sound,
  ports: Partial<Ports>,
  input: number,
  rate: number,
): Response[] {
  const sides = responsesOfEq(eq.enabled ? eq : FLAT_EQ, input, rate);
  return outputsInUse(speakers, ports).map(({ delay = 0 }, index) => {
    const { bands, gain, mix = [] } = planOutput(speakers, index, ports)(rate);
    const filters = responseOfBands(bands, gain, rate);
    const frames = Math.round((delay * rate) / 1000);
    const source: Response = (hertz) =>
      input < sides.length
        ? add(...sides.map((side, at) => scaled(side(hertz), mix[at] ?? 0)))
        : [mix[input] ?? 0, 0];
    return (hertz) => times(times(source(hertz), filters(hertz)), lateBy(frames, hertz, rate));
  });
}

export function sumOf(responses: readonly Response[]): Response {
  return (hertz) => add(...responses.map((response) => response(hertz)));
}
