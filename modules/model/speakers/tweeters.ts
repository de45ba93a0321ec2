// Outputs that are marked as having a tweeter. That is a fact of the wiring, so it holds for every
// preset: a marked output is silent unless its own filters keep the bass out.
import { FLAT_EQ } from "../eq/eq.js";
import { bandsCurve } from "../eq/response.js";
import { type Ports, secondOutputOf } from "../preset/ports.js";
import { blocksBass } from "./design.js";
import {
  editOutputs,
  hasSource,
  type Output,
  outputAt,
  type Speakers,
  sectionsOf,
} from "./speakers.js";

export const TWEETERS_KEY = "tweeters";
export const TWEETER_RULE = "a high-pass that takes 20 dB or more off 250 Hz and below";

const LEAST_CUT_DB = 20;
const CHECKED_RATE = 48000;
const STEPS_PER_OCTAVE = 2;
const OCTAVES = 5;
const BASS_HERTZ = 250;

/** The marked outputs, counted from 1, out of what is stored. */
export function readTweeters(stored: unknown): number[] {
  return [1, 2, 3, 4].filter((number) => Array.isArray(stored) && stored.includes(number));
}

export function suitsTweeter(output: Output): boolean {
  const bands = sectionsOf(output);
  if (!bands.some(blocksBass)) return false;
  const curve = bandsCurve({ ...FLAT_EQ, bands }, "left", CHECKED_RATE);
  // A narrow boost could hide between the steps.
  const points = bands.map(({ frequency }) => Math.min(frequency, BASS_HERTZ));
  for (let step = 0; step <= OCTAVES * STEPS_PER_OCTAVE; step++) {
    points.push(BASS_HERTZ / 2 ** (step / STEPS_PER_OCTAVE));
  }
  return points.every((hertz) => curve(hertz) <= -LEAST_CUT_DB);
}

/** `index` counts from 0. S/PDIF has its own pin, and no tweeter. */
export function canFeedTweeter(speakers: Speakers, index: number, ports: Partial<Ports>): boolean {
  return (index < 2 || secondOutputOf(ports) === "dac") && hasSource(speakers, index, ports);
}

/** Those of the marked outputs that would get bass. */
export function endangeredTweeters(
  speakers: Speakers,
  ports: Partial<Ports>,
  tweeters: readonly number[],
): number[] {
  return tweeters.filter((number) => {
    const output = outputAt(speakers, number - 1);
    return !output.mute && canFeedTweeter(speakers, number - 1, ports) && !suitsTweeter(output);
  });
}

/** The settings as they are played, with these outputs muted. They count from 1. */
export function silenceTweeters(speakers: Speakers, endangered: readonly number[]): Speakers {
  if (endangered.length === 0) return speakers;
  const indexes = endangered.map((number) => number - 1);
  return editOutputs(speakers, indexes, () => ({ mute: true }));
}
