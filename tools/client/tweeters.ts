// Which outputs look like a tweeter's, by what they play. Outputs are counted from 0.
import type { Band } from "../../modules/model/eq/band.js";
import type { Sound } from "../../modules/model/library/sound.js";
import type { Ports } from "../../modules/model/preset/ports.js";
import { blocksBass, outputsInUse } from "../../modules/model/speakers/design.js";
import { type Speakers, sectionsOf } from "../../modules/model/speakers/speakers.js";
import {
  canFeedTweeter,
  endangeredTweeters,
  readTweeters,
} from "../../modules/model/speakers/tweeters.js";

const LOWEST_TWEETER_HZ = 500;

function leavesOnlyTreble(band: Band): boolean {
  return blocksBass(band) && band.frequency >= LOWEST_TWEETER_HZ;
}

/** The outputs that play only treble, as for a tweeter. */
export function trebleOutputs(speakers: Speakers, ports: Partial<Ports>): number[] {
  return outputsInUse(speakers, ports).flatMap((output, index) => {
    const isTreble = !output.lowpass && sectionsOf(output).some(leavesOnlyTreble);
    return isTreble && canFeedTweeter(speakers, index, ports) ? index : [];
  });
}

/** The outputs that reach too low for a tweeter. */
export function deepOutputs(speakers: Speakers, ports: Partial<Ports>): number[] {
  return endangeredTweeters(speakers, ports, [1, 2, 3, 4]).map((number) => number - 1);
}

/** A file does not say what is wired, so these point out where it may leave a tweeter unguarded. */
export function tweeterAdvice(
  { eq, speakers }: Sound,
  ports: Partial<Ports>,
  marked: readonly number[],
): string[] {
  const notes: string[] = [];
  const treble = trebleOutputs(speakers, ports).map((index) => index + 1);
  if (treble.some((number) => !marked.includes(number))) {
    // The command replaces the marks, so it repeats those that are there.
    const marks = readTweeters([...marked, ...treble]).join(",");
    notes.push(`if the treble goes to tweeters, guard them with "speakers tweeters ${marks}"`);
  }
  const inEq = eq.bands.find(leavesOnlyTreble);
  if (inEq) {
    notes.push(
      `the high-pass at ${inEq.frequency} Hz is part of the EQ, which "eq off" removes; give a tweeter its own with "speakers set"`,
    );
  }
  return notes;
}
