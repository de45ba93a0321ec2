// The page's words for outputs and what they play. Outputs are counted from 0.
import { SECOND_OUTPUT_PINS } from "../../../../../modules/model/board/second-output.js";
import { type Ports, secondOutputOf } from "../../../../../modules/model/preset/ports.js";
import { readCrossover } from "../../../../../modules/model/speakers/crossover.js";
import { hasSource, outputAt } from "../../../../../modules/model/speakers/speakers.js";
import { trebleOutputs } from "../../../../client/tweeters.js";
import type { Device } from "../../model/device.js";

const HIGHEST_SUBWOOFER_HZ = 250;

export const SOURCES: Readonly<Record<string, string>> = {
  L: "Left",
  R: "Right",
  "0.5*L+0.5*R": "Mono",
  "3": "Rear left",
  "4": "Rear right",
  "0": "Nothing",
};

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** As in "DAC 2 left, GPIO 10". */
export function socketOf(device: Device, index: number, ports: Partial<Ports>): string {
  const isSpdif = index >= 2 && secondOutputOf(ports) === "spdif";
  const key = index < 2 ? "dataPin" : SECOND_OUTPUT_PINS[isSpdif ? "spdif" : "dac"];
  const gpio = device.pin(key);
  const part = isSpdif ? "S/PDIF" : `DAC ${1 + (index >> 1)}`;
  return `${part} ${index % 2 ? "right" : "left"}, ${gpio === undefined ? "no pin" : `GPIO\u00a0${gpio}`}`;
}

/** What the output's sound suits. */
export function roleOf({ trial }: Device, index: number): string {
  const [{ speakers }, preset] = [trial.heard, trial.preset.value];
  const { highpass, lowpass } = outputAt(speakers, index);
  if (!hasSource(speakers, index, preset)) return "unused";
  if (trebleOutputs(speakers, preset).includes(index)) return "tweeter";
  if (!lowpass) return highpass ? "speaker" : "full range";
  const isLow = readCrossover("lowpass", lowpass).frequency <= HIGHEST_SUBWOOFER_HZ;
  return isLow ? "subwoofer" : "woofer";
}
