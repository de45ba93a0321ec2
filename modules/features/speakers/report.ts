// What `speakers` shows.
import type { Firmware } from "../../engines/firmware.js";
import type { Eq } from "../../model/eq/eq.js";
import { loadBands } from "../../model/eq/stored.js";
import { describeBand } from "../../model/eq-text/export.js";
import type { Preset } from "../../model/preset/preset.js";
import { hasLimiter, LOOK_AHEAD_MILLIS, outputsInUse } from "../../model/speakers/design.js";
import { peakGain } from "../../model/speakers/headroom.js";
import { estimateSoundLoad } from "../../model/speakers/load.js";
import type { SpeakersReport } from "../../model/speakers/report.js";
import {
  hasSource,
  type Output,
  plainSource,
  type Speakers,
} from "../../model/speakers/speakers.js";
import { feedWatchdog } from "../../native/chip.js";
import { roundTo, table } from "../../util/words.js";

function adviseOnClipping(eq: Eq, speakers: Speakers, preset: Preset): string[] {
  return outputsInUse(speakers, preset).flatMap((_, index) => {
    feedWatchdog();
    const excess = peakGain(eq, speakers, index, preset);
    if (excess <= 0) return [];
    return `output ${index + 1} can clip at full volume: lower its gain by ${excess} dB, or set a limit`;
  });
}

export function reportOn({ controller, sound }: Firmware): SpeakersReport {
  const { preset } = controller;
  const { eq, speakers, tweeters, silenced, isSaved: saved } = sound;
  const notes = sound.tweeterNotes;
  if (sound.usesSpeakers) {
    const advice = adviseOnClipping(eq, speakers, preset);
    notes.push(...advice);
    if (advice.length === 0 && sound.hasClipped) {
      notes.push("filters have raised the music's peaks until they clipped; a limit prevents that");
    }
  }
  const loadPercent = roundTo(100 * estimateSoundLoad(eq, speakers, preset), 1);
  const lookAheadMs = hasLimiter(speakers, preset) ? LOOK_AHEAD_MILLIS : 0;
  const figures = { loadPercent, lookAheadMs };
  return { preset: preset.name, speakers, saved, tweeters, silenced, ...figures, notes };
}

function describeOutput(output: Output, source: string): string {
  const { highpass, lowpass, gain, invert, delay, limit, mute } = output;
  const parts = [
    output.source ?? source,
    highpass && `highpass ${highpass} Hz`,
    lowpass && `lowpass ${lowpass} Hz`,
    gain && `${gain} dB`,
    invert && "inverted",
    delay && `${delay} ms late`,
    limit !== undefined && `limit ${limit} dB`,
    mute && "muted",
  ];
  return parts.filter(Boolean).join(", ");
}

export function describeReport(report: SpeakersReport, preset: Preset): string[] {
  const { speakers, lookAheadMs } = report;
  const { loudness } = speakers;
  const rows: [string, string][] = [
    ["speakers", `of preset ${report.preset}${report.saved ? "" : ", not stored"}`],
    ["loudness", loudness === undefined ? "off" : `below a volume of ${loudness} dB`],
  ];
  outputsInUse(speakers, preset).forEach((output, index) => {
    const text = hasSource(speakers, index, preset)
      ? describeOutput(output, plainSource(index, preset))
      : "silent: it has no source";
    const mark = report.tweeters.includes(index + 1) ? " (tweeter)" : "";
    rows.push([`output ${index + 1}`, text + mark]);
    loadBands(output.bands).forEach((band, at) => {
      rows.push([`  band ${at + 1}`, describeBand(band)]);
    });
  });
  if (lookAheadMs)
    rows.push(["latency", `${lookAheadMs} ms more on every output, for the limiter`]);
  rows.push(["load", `about ${report.loadPercent}% of the audio core at most, with the EQ`]);
  return [...table(rows), ...report.notes];
}
