// A CamillaDSP configuration: the steps of its pipeline, in their order.
import { parse } from "yaml";
import { messageOf, Refusal, within } from "../../modules/util/errors.js";
import { quote } from "../../modules/util/words.js";
import { readFactor } from "./camilladsp-filters.js";
import { Fields } from "./fields.js";
import { MAX_CHANNELS, type Term } from "./network.js";

/** Tactus has a volume control of its own, and does not shorten samples. */
const LEFT_OUT = ["Volume", "Dither"];
/** The parser takes time that grows faster than its input. */
const MAX_CHARACTERS = 200_000;

export interface Steps {
  /** Without `channels`, it acts on all. */
  addFilter(filter: Fields, name: string, channels: number[] | undefined): void;
  addMixer(mixer: Fields): void;
  note(text: string): void;
}

function parseYaml(text: string): unknown {
  if (text.length > MAX_CHARACTERS) throw new Refusal("a CamillaDSP file may be at most 200 kB");
  try {
    return parse(text, { merge: true, logLevel: "error" });
  } catch (error) {
    const cause = messageOf(error).split(":\n")[0] ?? "";
    throw new Refusal(`this is not YAML: ${cause.slice(0, 120).replace(/\p{Cc}/gu, " ")}`);
  }
}

/** Up to version 2 a step had one `channel`. */
function channelsOf(step: Fields): number[] | undefined {
  if (step.has("channel")) return [step.number("channel")];
  return step.has("channels") ? [...new Set(step.numbers("channels"))] : undefined;
}

export function channelCount(fields: Fields, key: string): number {
  const count = fields.number(key);
  if (Number.isInteger(count) && count >= 1 && count <= MAX_CHANNELS) return count;
  throw new Refusal(`${quote(key)} must be from 1 to ${MAX_CHANNELS} channels`);
}

/** What each of a mixer's outputs adds up. */
export function readMapping(mixer: Fields): Term[][] {
  const length = channelCount(mixer.group("channels"), "out");
  const rows = Array.from({ length }, (): Term[] => []);
  for (const mapping of mixer.groups("mapping").filter((each) => !each.flag("mute"))) {
    const dest = mapping.number("dest");
    const row = rows[dest];
    if (!row) throw new Refusal(`the mixer has no channel ${dest}, only 0 to ${length - 1}`);
    for (const source of mapping.groups("sources")) {
      row.push([source.number("channel"), readFactor(source)]);
    }
  }
  return rows;
}

export class Configuration {
  readonly rate: number | undefined;
  readonly #fields: Fields;
  readonly #devices: Fields | undefined;

  /** `rate` stands in for one that the file lacks. */
  constructor(lines: readonly string[], rate: number | undefined) {
    this.#fields = new Fields(parseYaml(lines.join("\n")), "a CamillaDSP configuration");
    this.#devices = this.#fields.has("devices") ? this.#fields.group("devices") : undefined;
    this.rate = this.#devices?.has("samplerate") ? this.#devices.number("samplerate") : rate;
  }

  /** By the capture device, or else by what the pipeline's start needs. */
  countInputs(): number {
    const capture = this.#devices?.has("capture") ? this.#devices.group("capture") : undefined;
    if (capture?.has("channels")) return channelCount(capture, "channels");
    const steps = this.#steps.filter((step) => !step.flag("bypassed"));
    const mixer = steps.find((step) => step.text("type") === "Mixer");
    if (mixer) return channelCount(this.#mixerOf(mixer).group("channels"), "in");
    return steps.some((step) => channelsOf(step)?.some((channel) => channel > 1)) ? 4 : 2;
  }

  walk(steps: Steps): void {
    if (this.#fields.has("pipeline")) {
      this.#steps.forEach((step, index) => {
        within(`step ${index + 1} of the pipeline`, () => this.#takeStep(steps, step));
      });
    } else if (this.#devices || this.#fields.has("mixers")) {
      throw new Refusal("this CamillaDSP configuration has no pipeline, so none of it would play");
    } else {
      for (const name of this.#fields.group("filters").keys) this.#takeFilter(steps, name);
      steps.note("the file has no pipeline, so each of its filters acts on both channels");
    }
  }

  get #steps(): Fields[] {
    return this.#fields.has("pipeline") ? this.#fields.groups("pipeline") : [];
  }

  #named(group: string, name: string): Fields {
    return this.#fields.group(group).group(name.replaceAll("$samplerate$", `${this.rate}`));
  }

  #mixerOf(step: Fields): Fields {
    return this.#named("mixers", step.text("name"));
  }

  #takeFilter(steps: Steps, name: string, channels?: number[]): void {
    within(`filter ${quote(name)}`, () => {
      const filter = this.#named("filters", name);
      const type = filter.text("type");
      if (LEFT_OUT.includes(type)) steps.note(`the ${type} filter ${quote(name)} was left out`);
      else steps.addFilter(filter, name, channels);
    });
  }

  #takeStep(steps: Steps, step: Fields): void {
    if (step.flag("bypassed")) return;
    const type = step.text("type");
    if (type === "Filter") {
      const channels = channelsOf(step);
      for (const name of step.texts("names")) this.#takeFilter(steps, name, channels);
    } else if (type === "Mixer") steps.addMixer(this.#mixerOf(step));
    else throw new Refusal(`CamillaDSP's ${quote(type)} is not supported`);
    step.refuseOthers();
  }
}
