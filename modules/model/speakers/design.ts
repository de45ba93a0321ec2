// Turns speaker settings into the parts of a sound (native/audio/audio_sound.h).
import { type Band, fitsRate } from "../eq/band.js";
import { BLOCKS_PER_SECOND, writeFloats } from "../eq/band-design.js";
import { type ChannelPlan, designPair } from "../eq/design.js";
import { signedFactor } from "../eq/eq.js";
import { warp } from "../eq/prototype.js";
import { outputCount, type Ports } from "../preset/ports.js";
import { type Output, outputAt, type Speakers, sectionsOf, sharesOf } from "./speakers.js";

const LIMITER_BLOCKS = 2;
export const LOOK_AHEAD_MILLIS: number = (1000 * LIMITER_BLOCKS) / BLOCKS_PER_SECOND;

/** Where the loudness shelves are half-way up, in power. */
const LOUDNESS_HERTZ = Object.freeze({ bass: 60, treble: 10000 });
const NO_LOUDNESS = -128;

const SETTINGS_BYTES = 44;
const FULL_SCALE = 2 ** 31;

/** The outputs that a preset has. Settings for the others are kept, and do nothing. */
export function outputsInUse(speakers: Speakers, ports: Partial<Ports>): Output[] {
  return Array.from({ length: outputCount(ports) }, (_, index) => outputAt(speakers, index));
}

export function hasLimiter(speakers: Speakers, ports: Partial<Ports>): boolean {
  return outputsInUse(speakers, ports).some(({ limit }) => limit !== undefined);
}

export function blocksBass({ type }: Band): boolean {
  return type.startsWith("highpass") || type === "bandpass";
}

/** What an output does, as a function of the rate. Reading its filters is the slow part. */
export function planOutput(
  speakers: Speakers,
  index: number,
  ports: Partial<Ports>,
): (rate: number) => ChannelPlan {
  const output = outputAt(speakers, index);
  const sections = sectionsOf(output);
  const mix = sharesOf(speakers, index, ports);
  const gain = signedFactor(output.gain ?? 0, output.invert);
  return (rate) => {
    // A high-pass above Nyquist passes nothing, so leaving it out must not let everything through.
    const isCutOff = sections.some((band) => blocksBass(band) && !fitsRate(band, rate));
    if (output.mute || isCutOff || mix.every((share) => share === 0)) return { bands: [], gain: 0 };
    return { bands: sections.filter((band) => fitsRate(band, rate)), gain, mix };
  };
}

/** Gives a dsp_eq_settings_t at any rate for outputs 1 and 2, which are pair 0, or for 3 and 4. */
export function designOutputs(
  speakers: Speakers,
  pair: number,
  ports: Partial<Ports>,
): (rate: number) => ArrayBuffer {
  const plans = [0, 1].map((side) => planOutput(speakers, 2 * pair + side, ports));
  return (rate) =>
    designPair(
      plans.map((plan) => plan(rate)),
      rate,
    );
}

function stepOf(hertz: number, rate: number): number {
  const tangent = warp(hertz, rate);
  return (2 * tangent) / (1 + tangent);
}

/** A dsp_speakers_settings_t. Outputs with no limiter wait for those that have one. */
export function designSpeakers(
  speakers: Speakers,
  ports: Partial<Ports>,
  rate: number,
): ArrayBuffer {
  const bytes = new ArrayBuffer(SETTINGS_BYTES);
  const view = new DataView(bytes);
  const blockFrames = Math.floor(rate / BLOCKS_PER_SECOND);
  const lookAhead = hasLimiter(speakers, ports) ? LIMITER_BLOCKS * blockFrames : 0;
  outputsInUse(speakers, ports).forEach(({ delay = 0, limit }, index) => {
    const frames = Math.round((delay * rate) / 1000) + (limit === undefined ? lookAhead : 0);
    view.setUint32(4 * index, frames, true);
    // Rounded down to a whole sample, and by more than a float's step.
    const threshold = Math.floor(FULL_SCALE * 10 ** ((limit ?? 0) / 20) * (limit ? 1 - 1e-7 : 1));
    writeFloats(view, 16 + 4 * index, [limit === undefined ? 0 : threshold]);
  });
  writeFloats(view, 32, [stepOf(LOUDNESS_HERTZ.bass, rate), stepOf(LOUDNESS_HERTZ.treble, rate)]);
  view.setInt32(40, Math.round(256 * (speakers.loudness ?? NO_LOUDNESS)), true);
  return bytes;
}
