import { roundTo } from "../../util/words.js";

/** Each kind of fault that is counted since power-on, with its name in words. */
export const FAULT_LABELS = Object.freeze({
  underruns: "underruns",
  overruns: "overruns",
  missedPackets: "missed packets",
  malformedPackets: "malformed packets",
  missedSofs: "missed SOFs",
  interruptions: "interruptions",
  stalls: "stalls",
});

export type Fault = keyof typeof FAULT_LABELS;
export type Faults = Record<Fault, number>;

export const FAULTS: readonly Fault[] = Object.freeze(Object.keys(FAULT_LABELS) as Fault[]);

/** Only the fault counters of something that has them. */
export function faultsOf(figures: Faults): Faults {
  return Object.fromEntries(FAULTS.map((fault) => [fault, figures[fault]])) as Faults;
}

/** As in "2 underruns, 0 overruns". */
export function describeFaults(figures: Faults, faults: readonly Fault[]): string {
  return faults.map((fault) => `${figures[fault]} ${FAULT_LABELS[fault]}`).join(", ");
}

/** The audio core's raw figures. native/audio/audio_status.h says what each covers. */
export interface AudioReadings extends Faults {
  rate: number;
  bits: number;
  mclkHertz: number;
  lacksMemory: boolean;
  driftMeasured: boolean;
  ignoresFeedback: boolean;
  driftPpm: number;
  feedback: number;
  frames: number;
  overs: number;
  waitMicros: number;
  shortestWait: number;
  longestWait: number;
  streamWaitMicros: number;
  streamPackets: number;
  leftPeak: number;
  rightPeak: number;
  rearLeftPeak: number;
  rearRightPeak: number;
  load: number;
  marginMicros: number;
  dmaLeadFrames: number;
  silentMillis: number;
}

/** In dBFS, and null for silence. A peak is stale while the clocks are off. */
export function peakDecibels(peak: number, hasClocks: boolean): number | null {
  return peak > 0 && hasClocks ? roundTo(20 * Math.log10(peak), 1) : null;
}
