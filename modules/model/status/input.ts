// What `status` says of recording. Its fields are the JSON's, and are promised.
import { roundTo } from "../../util/words.js";
import { peakDecibels } from "./readings.js";

/** Each kind of fault that is counted since power-on, with its name in words. */
const FAULT_LABELS = Object.freeze({
  overruns: "overruns",
  underruns: "underruns",
  missedPackets: "missed packets",
  refusedRates: "refused rates",
});

type InputFault = keyof typeof FAULT_LABELS;

export const INPUT_FAULTS = Object.freeze(Object.keys(FAULT_LABELS) as InputFault[]);

/** In dB, up or down. */
export const MAX_INPUT_GAIN = 30;

export interface InputLevel {
  gainDb: number;
  muted: boolean;
}

/** The audio core's raw figures. native/audio/audio_capture.h says what each covers. */
export interface InputReadings extends InputLevel, Record<InputFault, number> {
  rate: number;
  bits: number;
  isInConflict: boolean;
  leftPeak: number;
  rightPeak: number;
  clipped: number;
}

export interface InputStatus extends InputLevel, Record<InputFault, number> {
  recording: boolean;
  /** Of the host's recording, or null. */
  rate: number | null;
  bits: number | null;
  /** For each input, after the gain. Null is digital silence. */
  peakDb: (number | null)[];
  /** Samples at full scale, before the gain or after. */
  clipped: number;
}

export function inputStatus(
  readings: InputReadings,
  inputs: number,
  hasClocks: boolean,
): InputStatus {
  const { rate, bits, gainDb, muted, leftPeak, rightPeak, isInConflict: _, ...counts } = readings;
  return {
    recording: bits > 0,
    rate: bits > 0 ? rate : null,
    bits: bits || null,
    gainDb: roundTo(gainDb, 2),
    muted,
    peakDb: [leftPeak, rightPeak].slice(0, inputs).map((peak) => peakDecibels(peak, hasClocks)),
    ...counts,
  };
}

/** As in "2 overruns, 0 underruns". */
export function describeInputFaults(
  counts: Record<InputFault, number>,
  faults: readonly InputFault[] = INPUT_FAULTS,
): string {
  return faults.map((fault) => `${counts[fault]} ${FAULT_LABELS[fault]}`).join(", ");
}

/** Rows for `table`. */
export function describeInput(input: InputStatus): [string, string][] {
  const { rate, bits, gainDb, muted, peakDb, clipped } = input;
  const use = rate ? `recording ${rate / 1000} kHz, ${bits} bits` : "not recording";
  const [left, right] = peakDb.map((each) => (each === null ? "silent" : `${each} dBFS`));
  return [
    ["input", `${use}, gain ${gainDb} dB${muted ? ", muted" : ""}`],
    ["", `peak ${right ? `left ${left}, right ${right}` : left}, ${clipped} samples clipped`],
    ["", describeInputFaults(input)],
  ];
}
