// Plays audio through the simulated device's whole USB path, and reports what came out.

import type { StoredEq } from "../../modules/model/eq/stored.js";
import { outputCount } from "../../modules/model/preset/ports.js";
import type { Preset } from "../../modules/model/preset/preset.js";
import type { Speakers } from "../../modules/model/speakers/speakers.js";
import type { BitTest } from "../../modules/model/status/bit-test.js";
import { type Faults, faultsOf } from "../../modules/model/status/readings.js";
import type { Status } from "../../modules/model/status/status.js";
import type { AudioRecord } from "../sim/audio.js";
import type { HostModel } from "../sim/host-models.js";
import type { Conditions } from "../sim/process.js";
import { Session } from "../sim/session.js";
import type { Signal } from "../sim/stream.js";
import { joinPairs } from "../wav/channels.js";
import { WavWriter } from "../wav/writer.js";
import { Comparer } from "./comparer.js";
import { chooseDepth, type Depth, type SourceFormat } from "./format.js";
import {
  choosePorts,
  comparedChannels,
  expectedOutput,
  type OutputOptions,
  usePorts,
} from "./outputs.js";

/** Hosts take at least this long from configuring a device to playing on it. */
const SETTLE_MILLIS = 200;

export interface Source extends SourceFormat {
  frames: number | undefined;
  /** After reading: whether rounding changed a float, and whether the file was cut short. */
  altered: boolean;
  truncated: boolean;
  stereo(bits: Depth): Signal;
  /** For a source that may have four channels. */
  channels?: number;
  interleaved?(bits: Depth): Signal;
}

export interface PlayOptions extends OutputOptions {
  preset?: string;
  conditions?: Conditions;
  model?: Partial<HostModel>;
  /** Console commands to run once the preset is selected. */
  commands?: string[];
  eq?: StoredEq;
  speakers?: Speakers;
  /** Where to write what left I2S. */
  out?: string;
  onProgress?(frames: number, session: Session): void;
}

export interface PlayReport extends Faults {
  preset: string;
  rate: number;
  bits: number;
  outputs: number;
  frames: number;
  seconds: number;
  driftPpm: number | null;
  latencyMs: number | null;
  fill: { low: number; high: number };
  overs: number;
  bitPerfect: boolean;
  /** The first frame that did not leave I2S as it was sent. */
  firstDifference: number | null;
  /** Why it is not bit-perfect, as far as is known. */
  alteredBy: string[];
  /** The device's verdict, if the file was one of the bit test's. */
  bitTest: BitTest | null;
  warnings: string[];
}

function makeReport(
  source: Source,
  status: Status,
  firstDifference: number | undefined,
): Omit<PlayReport, "preset" | "rate" | "bits" | "outputs" | "frames" | "seconds"> {
  const { driftPpm, meanLatencyMs, fill, alteredBy, bitTest, warnings } = status;
  return {
    driftPpm,
    latencyMs: meanLatencyMs,
    fill: { low: fill.low, high: fill.high },
    ...faultsOf(status),
    overs: status.overs,
    bitPerfect: firstDifference === undefined && !source.altered,
    firstDifference: firstDifference ?? null,
    alteredBy: [...(source.altered ? ["rounding the file's floats"] : []), ...alteredBy],
    bitTest,
    warnings: [...(source.truncated ? ["the file ends before its audio does"] : []), ...warnings],
  };
}

/** The advice itself takes the place of the warning that points to the console for it. */
async function withEqAdvice(session: Session, warnings: string[]): Promise<string[]> {
  const advice: string[] = [];
  for (const command of ["eq", "speakers"]) {
    advice.push(...(await session.terminal.query<{ notes: string[] }>(command)).notes);
  }
  return [...warnings.filter((warning) => !/"(eq|speakers)"/.test(warning)), ...advice];
}

export async function play(source: Source, options: PlayOptions = {}): Promise<PlayReport> {
  const { rate } = source;
  const ports = choosePorts(source.channels, options);
  const outputs = outputCount(ports);
  const comparer = new Comparer(comparedChannels(ports));
  let writer: WavWriter | undefined;
  let isRecording = false;
  const onAudio = (record: AudioRecord): void => {
    if (!isRecording || record.rate !== rate) return;
    const all = outputs === 4 ? joinPairs(record.samples, record.second) : record.samples;
    comparer.heard(comparedChannels(ports) === 4 ? all : record.samples);
    writer?.write(all);
  };

  const session = await Session.start({ conditions: options.conditions, onAudio });
  try {
    if (options.preset !== undefined) await session.run(`preset use ${options.preset}`);
    const preset = await session.terminal.query<Preset>("preset show");
    const bits = chooseDepth(source, preset);
    await usePorts(session, preset, { rate, bits }, ports);
    for (const command of options.commands ?? []) await session.run(command);
    if (options.eq) await session.run(`eq try ${JSON.stringify(options.eq)}`);
    if (options.speakers) await session.run(`speakers try ${JSON.stringify(options.speakers)}`);
    await session.simulator.run(SETTLE_MILLIS);

    if (options.out !== undefined) writer = new WavWriter(options.out, rate, 32, outputs);
    isRecording = true;
    const sent = source.interleaved?.(bits) ?? source.stereo(bits);
    const signal = comparer.watch(sent, (samples) => expectedOutput(samples, ports));
    const stream = await session.startStream(signal, { ...options.model, rate, bits });
    const end = await stream.runToEnd(({ framesSent }) =>
      options.onProgress?.(framesSent, session),
    );
    await session.endStream();
    isRecording = false;

    const frames = end.framesSent;
    const report = makeReport(source, await session.status(), comparer.finish());
    if (options.eq) report.warnings = await withEqAdvice(session, report.warnings);
    return { rate, bits, outputs, frames, seconds: frames / rate, preset: preset.name, ...report };
  } finally {
    writer?.close();
    await session.close();
  }
}
