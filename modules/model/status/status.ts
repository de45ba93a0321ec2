// The snapshot that `status` and `monitor` report. Its fields are the JSON's, and are promised.

import { roundTo, table } from "../../util/words.js";
import { describeVolume } from "./balance.js";
import { type BitTest, describeBitTest } from "./bit-test.js";
import { describeInput, type InputStatus } from "./input.js";
import {
  type AudioReadings,
  describeFaults,
  FAULTS,
  type Faults,
  faultsOf,
  peakDecibels,
} from "./readings.js";
import type { State } from "./states.js";

// A packet's frames leave over one millisecond, so their mean waits half of that beyond the first.
const HALF_PACKET_MICROS = 500;

/** Null stands for what cannot be measured at present. */
export interface StreamFigures extends Faults {
  rate: number | null;
  bits: number | null;
  mclkHz: number | null;
  driftPpm: number | null;
  /** The frames that the host is asked for in each millisecond. */
  feedback: number | null;
  hostIgnoresFeedback: boolean;
  framesSupplied: number;
  /** Frames inside the device, DMA included. `low` and `high` span the present or last stream. */
  fill: { now: number; low: number; high: number };
  latencyMs: number | null;
  meanLatencyMs: number | null;
  /** Of the incoming stream. Null is digital silence. */
  peakDb: { left: number | null; right: number | null };
  /** Of its third and fourth channels, only while they have sound. */
  rearPeakDb?: StreamFigures["peakDb"];
  loadPercent: number;
  /** Samples that the EQ or the resampler took past full scale. */
  overs: number;
}

/** An audio chip that is set up over I2C. It is `off` until the clocks first run. */
export interface ChipReport {
  name: string;
  state: "off" | "standby" | "playing" | "absent" | "fault";
  faults: string[];
}

export interface Status extends StreamFigures {
  state: State;
  preset: string;
  board: string;
  /** Null for a chip that needs no set-up. */
  chip: ChipReport | null;
  volumeDb: number;
  /** Only when it is not centred. */
  balanceDb?: number[];
  muted: boolean;
  bitPerfect: boolean;
  /** Why it is not bit-perfect. */
  alteredBy: string[];
  /** Null until a test file has been played. */
  bitTest: BitTest | null;
  /** Only with a preset that has inputs. */
  input?: InputStatus;
  heap: { freeSlots: number; freeChunkBytes: number; freeSystemBytes: number };
  resetCause: string;
  uptimeSeconds: number;
  warnings: string[];
}

export function streamFigures(readings: AudioReadings): StreamFigures {
  const { rate, bits, driftPpm, streamPackets } = readings;
  const frames = (micros: number): number =>
    streamPackets ? Math.round((micros * rate) / 1e6) : 0;
  const latency = (wait: number): number => roundTo((wait + HALF_PACKET_MICROS) / 1000, 3);
  const decibels = (peak: number): number | null => peakDecibels(peak, rate > 0);
  const rear = { left: decibels(readings.rearLeftPeak), right: decibels(readings.rearRightPeak) };
  const isMeasured = rate > 0 && readings.driftMeasured;
  return {
    rate: rate || null,
    bits: bits || null,
    mclkHz: isMeasured ? Math.round(readings.mclkHertz * (1 + driftPpm / 1e6)) : null,
    driftPpm: isMeasured || bits > 0 ? roundTo(driftPpm, 1) : null,
    feedback: rate > 0 ? roundTo(readings.feedback, 5) : null,
    hostIgnoresFeedback: readings.ignoresFeedback,
    framesSupplied: readings.frames,
    fill: {
      now: bits > 0 ? frames(readings.waitMicros + HALF_PACKET_MICROS) : 0,
      low: frames(readings.shortestWait),
      high: frames(readings.longestWait + 2 * HALF_PACKET_MICROS),
    },
    latencyMs: bits > 0 ? latency(readings.waitMicros) : null,
    meanLatencyMs: streamPackets > 0 ? latency(readings.streamWaitMicros / streamPackets) : null,
    peakDb: { left: decibels(readings.leftPeak), right: decibels(readings.rightPeak) },
    ...((rear.left ?? rear.right) !== null && { rearPeakDb: rear }),
    loadPercent: roundTo(readings.load * 100, 1),
    overs: readings.overs,
    ...faultsOf(readings),
  };
}

export function signed(value: number): string {
  return value > 0 ? `+${value}` : String(value);
}

export function describeChip({ name, state, faults }: ChipReport): string {
  return `${name} ${state}${faults.length > 0 ? `: ${faults.join(", ")}` : ""}`;
}

export function describeStatus(status: Status): string[] {
  const { rate, bits, mclkHz, driftPpm, feedback, fill, latencyMs, peakDb, heap } = status;
  const format = rate
    ? `${rate / 1000} kHz${bits ? `, ${bits} bits` : ", no stream"}`
    : "clocks off";
  const drift = driftPpm === null ? "not measured" : `${signed(driftPpm)} ppm against the host`;
  const peak = (decibels: number | null): string =>
    decibels === null ? "silent" : `${decibels} dBFS`;
  const peaks = ({ left, right }: Status["peakDb"]): string =>
    `left ${peak(left)}, right ${peak(right)}`;
  return table([
    ["state", `${status.state}, preset ${status.preset}`],
    ["board", status.chip ? `${status.board}, ${describeChip(status.chip)}` : status.board],
    ["format", format],
    ["bit-perfect", status.bitPerfect ? "yes" : `no (${status.alteredBy.join(", ")})`],
    ["volume", describeVolume(status.volumeDb, status.balanceDb) + (status.muted ? ", muted" : "")],
    ["peak", peaks(peakDb) + (status.rearPeakDb ? `; rear ${peaks(status.rearPeakDb)}` : "")],
    ["clock", mclkHz === null ? drift : `MCLK ${mclkHz} Hz, drift ${drift}`],
    ["feedback", `${feedback ?? "no"} frames/ms asked, ${status.framesSupplied} frames supplied`],
    ["buffer", `${fill.now} frames (low ${fill.low}, high ${fill.high})`],
    ["latency", latencyMs === null ? "no stream" : `${latencyMs.toFixed(2)} ms`],
    ["faults", describeFaults(status, FAULTS.slice(0, 3))],
    ["", describeFaults(status, FAULTS.slice(3))],
    ["overs", `${status.overs} samples saturated`],
    ...(status.input ? describeInput(status.input) : []),
    ["load", `${status.loadPercent}% of the audio core`],
    ["XS heap", `${heap.freeSlots} slots and ${heap.freeChunkBytes} chunk bytes free`],
    ["C heap", `${heap.freeSystemBytes} bytes free`],
    ["uptime", `${status.uptimeSeconds} s since a ${status.resetCause} reset`],
    ...(status.bitTest ? [["bit test", describeBitTest(status.bitTest)] as const] : []),
    ...status.warnings.map((warning) => ["warning", warning] as const),
  ]);
}
