// Follows what an Equalizer APO file does to each channel, to learn what each output plays.
import { Refusal } from "../../util/errors.js";
import { quote } from "../../util/words.js";
import { type Band, checkNumber, isOnSide } from "../eq/band.js";
import { MAX_BANDS_PER_CHANNEL, SIDES, signedFactor } from "../eq/eq.js";
import { storeBands } from "../eq/stored.js";
import { outputCount, portsOf } from "../preset/ports.js";
import type { Formats } from "../preset/preset.js";
import {
  crossoverBands,
  PASSES,
  type Pass,
  readCrossover,
  writeCrossover,
} from "../speakers/crossover.js";
import { NEEDS_FOUR_OUTPUTS } from "../speakers/fields.js";
import { NO_SOURCE, readSource, readSum, writeSource } from "../speakers/source.js";
import { checkSpeakers, type Output, SPEAKER_LIMITS, type Speakers } from "../speakers/speakers.js";
import { readNumber } from "./numbers.js";

const OUTPUT_NAMES = Object.freeze(["1", "2", "3", "4"]);

/** Those of a quadraphonic device, and the first four of a 5.1 one. */
const ALIASES: Readonly<Record<string, string>> = Object.freeze({
  L: "1",
  R: "2",
  C: "3",
  RL: "3",
  RR: "4",
  SUB: "4",
  LFE: "4",
});

const MAX_CHANNELS = 12;

interface Track extends Output {
  /** It has filters of its own, and nothing has been copied from it since. */
  readonly isUncopied?: boolean;
}

function gainOf({ gain = 0, invert }: Track): number {
  return signedFactor(gain, invert);
}

function withBand({ bands }: Track, band: Band): Track {
  const added = storeBands([{ ...band, channel: "both" }]);
  const all = bands ? `${bands};${added}` : added;
  if (all.split(";").length <= MAX_BANDS_PER_CHANNEL) return { bands: all };
  throw new Refusal(`an output takes at most ${MAX_BANDS_PER_CHANNEL} bands`);
}

/** A crossover's comment counts only if its bands are there too, since those are what APO plays. */
function withCrossovers({ isUncopied: _isUncopied, ...track }: Track): Output {
  let bands = `;${track.bands ?? ""};`;
  const found: Partial<Record<Pass, string>> = {};
  for (const pass of PASSES) {
    const own = `;${storeBands(crossoverBands(pass, track[pass]))};`;
    found[pass] = track[pass] && bands.includes(own) ? track[pass] : undefined;
    if (found[pass]) bands = bands.replace(own, ";");
    else if (track[pass] && !track.bands?.includes(pass === "highpass" ? "HP" : "LP")) {
      throw new Refusal(`"# Tactus ${pass}" only names the Filter lines after it, and has none`);
    }
  }
  return { ...track, ...found, bands: bands.slice(1, -1) };
}

export class Outputs {
  readonly #preset: Formats;
  /** By channel: the outputs, and any that Copy has made up. */
  readonly #tracks = new Map<string, Track>(OUTPUT_NAMES.map((name) => [name, {}]));
  /** Undefined for all. */
  #selected: string[] | undefined;
  #isRouted = false;
  #isAddressed = false;
  #loudness: number | undefined;

  constructor(preset: Formats) {
    this.#preset = preset;
  }

  /** Until a Copy routes them, filters and preamps for L and R belong to the EQ. */
  get isRouted(): boolean {
    return this.#isRouted;
  }

  /** Whether the file has spoken of outputs, and not only of "all". */
  get isAddressed(): boolean {
    return this.#isAddressed || this.#isRouted;
  }

  /** Whether L or R has anything yet that is not part of the EQ. */
  get hasOwnSides(): boolean {
    return ["1", "2"].some((name) => Object.keys(this.#tracks.get(name) ?? {}).length > 0);
  }

  /** Returns the names of the EQ's sides among them. */
  select(text: string): string[] {
    const names = text.toUpperCase().split(/[ ,]+/);
    this.#selected = names.includes("ALL") ? undefined : names.map((name) => this.#known(name));
    return (this.#selected ?? ["1", "2"]).filter((name) => name === "1" || name === "2");
  }

  addBand(band: Band): void {
    const isUncopied = this.#selected !== undefined;
    this.#edit(!this.#isRouted, (track) => ({ ...withBand(track, band), isUncopied }));
  }

  addGain(decibels: number): void {
    this.#edit(!this.#isRouted, ({ gain = 0 }) => ({
      gain: checkNumber("an output's gain", gain + decibels, SPEAKER_LIMITS.gain),
    }));
  }

  /** For Delay, and for the comments that say what Equalizer APO has no command for. */
  obey(command: string, text: string): void {
    this.#isAddressed = true;
    if (command === "delay") {
      const millis = this.#readDelay(text);
      this.#edit(false, ({ delay = 0 }) => ({
        delay: checkNumber("an output's delay", delay + millis, SPEAKER_LIMITS.delay),
      }));
    } else if (command === "loudness" || command === "limit") {
      const typed = readNumber(command, text.replace(/ ?dB(FS)?$/i, ""));
      const level = checkNumber(command, typed, SPEAKER_LIMITS[command]);
      if (command === "loudness") this.#loudness = level;
      else this.#edit(false, () => ({ limit: level }));
    } else {
      const crossover = writeCrossover(readCrossover(command, text));
      this.#edit(false, () => ({ [command]: crossover }));
    }
  }

  /** The assignments of one line all read the channels as they were before it. */
  copy(text: string): void {
    const copied = new Set<string>();
    const results = text.split(" ").map((assignment): [string, Track] => {
      const [, typed, sum = ""] = /^([A-Z]\w{0,15}|\d\d?)=(.+)$/i.exec(assignment) ?? [];
      if (!typed) throw new Refusal(`${quote(assignment)} is not a copy, as in "3=L" or "4=0.5*R"`);
      const upper = typed.toUpperCase();
      const isNew = !/^(\d+|SL|SR|RC|ALL)$/.test(upper) && !Object.hasOwn(ALIASES, upper);
      const target = isNew ? upper : this.#known(upper);
      const terms = readSum(sum).map(([name, factor]): [string, number] => [
        this.#known(name),
        factor,
      ]);
      for (const [name] of terms) copied.add(name);
      return [target, this.#mix(target, terms)];
    });
    for (const name of copied) this.#change(name, { isUncopied: false });
    for (const [target, track] of results) {
      if (this.#tracks.get(target)?.isUncopied && !track.mute) {
        throw new Refusal(`this would drop the filters of channel ${target}; put Copy before them`);
      }
      this.#tracks.set(target, track);
    }
    if (this.#tracks.size > MAX_CHANNELS) {
      throw new Refusal(`a file may make up ${MAX_CHANNELS - OUTPUT_NAMES.length} channels`);
    }
    this.#isRouted = true;
  }

  /**
   * With no Copy, nothing parts the EQ from outputs 1 and 2. If the file has filters for the others,
   * its high- and low-passes are a crossover, which `eq off` must not undo. Returns the bands left.
   */
  takeCrossovers(bands: readonly Band[]): readonly Band[] {
    const hasOthers = this.#tracks.get("3")?.bands || this.#tracks.get("4")?.bands;
    if (this.#isRouted || !this.#isAddressed || !hasOthers) return bands;
    const isPass = ({ type }: Band): boolean => PASSES.some((pass) => type.startsWith(pass));
    for (const band of bands.filter(isPass)) {
      this.#selected = ["1", "2"].filter((_, side) => isOnSide(band, SIDES[side] ?? "left"));
      this.#edit(false, (track) => withBand(track, band));
    }
    return bands.filter((band) => !isPass(band));
  }

  finish(): Speakers {
    const outputs = OUTPUT_NAMES.map((name) => withCrossovers(this.#tracks.get(name) ?? {}));
    return checkSpeakers({ loudness: this.#loudness, outputs });
  }

  #known(typed: string): string {
    const name = Object.hasOwn(ALIASES, typed) ? (ALIASES[typed] as string) : typed;
    if (!this.#tracks.has(name)) {
      throw new Refusal(`channel ${quote(typed)} is not supported, only L, R, 1 to 4 and all`);
    }
    if (Number(name) > outputCount(this.#preset)) throw new Refusal(NEEDS_FOUR_OUTPUTS);
    this.#isAddressed ||= Number(name) > 2;
    return name;
  }

  #change(name: string, fields: Track): void {
    this.#tracks.set(name, { ...this.#tracks.get(name), ...fields });
  }

  // "All" leaves out an output that nothing has been sent to.
  #edit(sparesSides: boolean, change: (track: Track) => Track): void {
    const { channels } = portsOf(this.#preset);
    for (const [name, track] of [...this.#tracks]) {
      const isFed = Number(name) <= channels || track.source !== undefined;
      const isSelected = this.#selected ? this.#selected.includes(name) : isFed;
      if (isSelected && !(sparesSides && Number(name) <= 2)) this.#change(name, change(track));
    }
  }

  #readDelay(text: string): number {
    const [, amount, unit = ""] = /^(\S+?) ?(ms|samples)$/i.exec(text) ?? [];
    if (!amount) throw new Refusal('a delay is in ms or samples, as in "Delay: 0.25 ms"');
    const [rate = 0, ...others] = this.#preset.rates;
    if (unit.toLowerCase() === "ms") return readNumber("Delay", amount);
    if (others.length > 0) throw new Refusal("a delay in samples needs a preset with one rate");
    return (1000 * readNumber("Delay", amount)) / rate;
  }

  #mix(target: string, terms: readonly [string, number][]): Track {
    const heard = terms.filter(([name, factor]) => factor !== 0 && !this.#tracks.get(name)?.mute);
    const [name, factor] = heard[0] ?? [];
    const own = this.#tracks.get(target);
    if (name === undefined) return own ? { ...own, mute: true } : { source: NO_SOURCE, mute: true };
    const first: Track = { ...this.#tracks.get(name), isUncopied: false };
    if (heard.length === 1 && name === target && Math.abs(factor ?? 0) === 1) {
      return factor === 1 ? first : { ...first, invert: !first.invert };
    }
    const shares = [0, 0, 0, 0];
    for (const [other, share] of heard) {
      const track = this.#tracks.get(other) ?? {};
      if ((["bands", "delay", "limit"] as const).some((key) => track[key] !== first[key])) {
        throw new Refusal("Copy can mix only channels that have the same filters and delay");
      }
      readSource(track.source ?? other).forEach((part, input) => {
        shares[input] = (shares[input] ?? 0) + part * share * (gainOf(track) / gainOf(first));
      });
    }
    return { ...first, source: writeSource(shares) };
  }
}
