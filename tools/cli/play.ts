import { type Command, Option } from "commander";
import { storeEq } from "../../modules/model/eq/stored.js";
import { checkName } from "../../modules/model/preset/fields.js";
import { describeBitTest } from "../../modules/model/status/bit-test.js";
import { describeFaults, FAULTS } from "../../modules/model/status/readings.js";
import { signed } from "../../modules/model/status/status.js";
import { table } from "../../modules/util/words.js";
import { UserError } from "../errors.js";
import { demoSource } from "../play/demo.js";
import { choosePorts } from "../play/outputs.js";
import { type PlayReport, play } from "../play/play.js";
import { HOST_MODELS } from "../sim/host-models.js";
import { openWav } from "../wav/reader.js";
import { biquadRateOption, type EqFileOptions, openEq, shelvesOption } from "./eq-file.js";
import { isSameFile } from "./files.js";
import { examples, ppmOption } from "./options.js";

const ASK_FOR_OUTPUTS = "outputs 3 and 4 need --outputs 4 or --spdif";

interface Options extends EqFileOptions {
  demo?: boolean;
  preset: string;
  ppm: number;
  host: keyof typeof HOST_MODELS;
  ignoreFeedback?: boolean;
  outputs?: "2" | "4";
  spdif?: boolean;
  eq?: string;
  out?: string;
  json?: boolean;
}

function describeVerdict({ bitPerfect, firstDifference, alteredBy, frames }: PlayReport): string {
  if (bitPerfect) return `yes, all ${frames} frames left I2S as they were sent`;
  const causes = alteredBy.length > 0 ? ` (${alteredBy.join(", ")})` : "";
  if (firstDifference === null) return `no${causes}, though the device changed nothing`;
  return `no${causes}, from frame ${firstDifference}`;
}

function describeReport(report: PlayReport): string {
  const { rate, bits, outputs, preset, seconds, driftPpm, latencyMs, fill } = report;
  const format = `${rate / 1000} kHz, ${bits} bits${outputs > 2 ? `, ${outputs} outputs` : ""}`;
  return table([
    ["format", `${format}, ${seconds.toFixed(1)} s, preset ${preset}`],
    [
      "drift",
      driftPpm === null ? "not measured" : `${signed(driftPpm)} ppm, measured by the device`,
    ],
    ["latency", latencyMs === null ? "no audio" : `${latencyMs.toFixed(2)} ms on average`],
    ["buffer", `${fill.low} to ${fill.high} frames`],
    ["faults", describeFaults(report, FAULTS.slice(0, 3))],
    ...(report.overs > 0 ? [["overs", `${report.overs} samples saturated`] as const] : []),
    ["bit-perfect", describeVerdict(report)],
    ...(report.bitTest ? [["bit test", describeBitTest(report.bitTest)] as const] : []),
    ...report.warnings.map((warning) => ["warning", warning] as const),
  ]).join("\n");
}

/** A terminal gets one line that is redrawn; anything else gets a line at each quarter. */
function progressPrinter(rate: number, total: number | undefined): (frames: number) => void {
  let quarters = 0;
  return (frames) => {
    const percent = total ? ` (${Math.floor((100 * frames) / total)}%)` : "";
    const line = `Playing: ${(frames / rate).toFixed(0)} s${percent}`;
    const reached = Math.floor((4 * frames) / (total ?? 2400 * rate));
    if (process.stderr.isTTY) process.stderr.write(`${line}\x1b[K\r`);
    else if (reached > quarters) console.error(line);
    quarters = reached;
  };
}

async function run(file: string | undefined, options: Options, command: Command): Promise<void> {
  if (file === undefined && !options.demo) command.error("error: give a WAV file, or --demo");
  const wav = file === undefined ? undefined : await openWav(file);
  try {
    if ([file, options.eq].some((input) => isSameFile(input, options.out)))
      throw new UserError("--out would overwrite the input");
    const source = wav ?? demoSource();
    const outputs = options.outputs && (Number(options.outputs) as 2 | 4);
    const ports = choosePorts(wav?.channels, { outputs, spdif: options.spdif });
    const preset = { rates: [source.rate], bits: [], ...ports };
    const eq =
      options.eq === undefined
        ? undefined
        : (await openEq(options.eq, options, ASK_FOR_OUTPUTS))(preset);
    const report = await play(source, {
      preset: checkName(options.preset),
      conditions: { ppm: options.ppm },
      model: { ...HOST_MODELS[options.host], followsFeedback: !options.ignoreFeedback },
      outputs,
      spdif: options.spdif,
      eq: eq && storeEq(eq.eq),
      speakers: eq?.speakers,
      out: options.out,
      onProgress: options.json ? undefined : progressPrinter(source.rate, source.frames),
    });
    report.warnings.push(...(eq?.notes ?? []));
    if (process.stderr.isTTY) process.stderr.write("\x1b[K");
    console.log(options.json ? JSON.stringify(report) : describeReport(report));
  } finally {
    wav?.close();
  }
}

export function addPlayCommand(program: Command): void {
  program
    .command("play")
    .description("play a WAV file through the simulated device, and report what happened")
    .argument("[file]", "the WAV file, or - for standard input")
    .option("--demo", "play a test signal when no file is given")
    .option("--preset <name>", "a built-in preset", "auto")
    .addOption(ppmOption())
    .addOption(
      new Option("--host <model>", "how the host's audio driver behaves")
        .choices(Object.keys(HOST_MODELS))
        .default("linux"),
    )
    .option("--ignore-feedback", "make the host send the nominal rate regardless")
    .addOption(
      new Option("--outputs <count>", "4 adds a second DAC, as a 4-channel file does").choices([
        "2",
        "4",
      ]),
    )
    .option("--spdif", "send outputs 3 and 4 as S/PDIF, and decode that")
    .option("--eq <file>", 'a file to play through, of any kind that "eq import" takes')
    .addOption(shelvesOption())
    .addOption(biquadRateOption())
    .option("--out <file>", "write what left I2S, as 32-bit WAV")
    .option("--json", "report as one line of JSON")
    .addHelpText(
      "after",
      examples(
        "tactus play song.wav",
        "tactus play song.wav --ppm -300 --out dac.wav",
        "tactus play song.wav --outputs 4 --eq two-way.txt --out drivers.wav",
      ),
    )
    .action(run);
}
