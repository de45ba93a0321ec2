// Keeps the audio core's EQ and speakers in step with the preset in use. Between changes it holds
// them as JSON, which takes far less of the heap than their bands do.
import { type Eq, isBitPerfect } from "../../model/eq/eq.js";
import { loadEq, storeEq } from "../../model/eq/stored.js";
import { getSound, putSound, type Sound } from "../../model/library/sound.js";
import { describePorts } from "../../model/preset/ports.js";
import type { Preset } from "../../model/preset/preset.js";
import type { Changes } from "../../model/settings/view.js";
import { checkSoundLoad } from "../../model/speakers/load.js";
import { hasSpeakers, type Speakers } from "../../model/speakers/speakers.js";
import {
  endangeredTweeters,
  readTweeters,
  silenceTweeters,
  TWEETERS_KEY,
} from "../../model/speakers/tweeters.js";
import type { Audio } from "../../native/audio.js";
import { toJson } from "../../util/json.js";
import type { Controller } from "../control/controller.js";
import type { Monitor } from "../monitor/monitor.js";
import type { Settings } from "../settings/settings.js";
import { SoundPlayer } from "./player.js";

interface Parts {
  audio: Audio;
  controller: Controller;
  monitor: Monitor;
  settings: Settings;
}

type SoundJson = Readonly<Record<keyof Sound, string>>;

const FLAT: SoundJson = Object.freeze({ eq: "{}", speakers: "{}" });

function jsonOf({ eq, speakers }: Sound): SoundJson {
  return { eq: toJson(storeEq(eq)), speakers: toJson(speakers) };
}

function soundOf(json: SoundJson): Sound {
  return { eq: loadEq(JSON.parse(json.eq)), speakers: JSON.parse(json.speakers) };
}

function isSame(a: SoundJson, b: SoundJson): boolean {
  return a.eq === b.eq && a.speakers === b.speakers;
}

export class SoundControl {
  readonly #parts: Parts;
  readonly #player = new SoundPlayer();
  #stored = FLAT;
  #heard = FLAT;
  #owner = ""; // the preset, rates, ports and tweeters that it was designed for
  #tweeters: number[] = [];
  #silenced: number[] = [];
  #alteredRates: number[] = [];
  #earlierOvers = 0;

  constructor(parts: Parts) {
    this.#parts = parts;
    parts.controller.add({
      prepare: (settings, preset) => {
        const sound = getSound(settings, preset);
        // The marks hold even when the other settings are erased or cannot be used.
        const marks = settings.get(TWEETERS_KEY) ?? parts.settings.get(TWEETERS_KEY);
        return () => this.#adopt(sound, preset, readTweeters(marks));
      },
    });
    parts.monitor.observe(({ alteredBy, warnings }, { rate, overs }) => {
      if (rate ? this.#alteredRates.includes(rate) : this.#alteredRates.length > 0)
        alteredBy.push("eq");
      if (this.usesSpeakers) alteredBy.push("speakers");
      if (overs > this.#earlierOvers) {
        const advice = this.usesSpeakers ? '"speakers" says where' : '"eq" suggests a preamp';
        warnings.push(`samples have clipped; ${advice}`);
      }
      warnings.push(...this.tweeterNotes);
    });
  }

  /** The EQ that is heard. */
  get eq(): Eq {
    return loadEq(JSON.parse(this.#heard.eq));
  }

  /** As they were given, before any tweeter was silenced. */
  get speakers(): Speakers {
    return JSON.parse(this.#heard.speakers);
  }

  get usesSpeakers(): boolean {
    return this.#heard.speakers !== FLAT.speakers || this.#silenced.length > 0;
  }

  get isSaved(): boolean {
    return isSame(this.#heard, this.#stored);
  }

  /** Whether samples have clipped since the last change. */
  get hasClipped(): boolean {
    return this.#parts.audio.read().overs > this.#earlierOvers;
  }

  /** The outputs that are marked as having a tweeter, counted from 1. */
  get tweeters(): readonly number[] {
    return this.#tweeters;
  }

  /** Those of them that this sound would endanger. */
  get silenced(): readonly number[] {
    return this.#silenced;
  }

  get tweeterNotes(): string[] {
    return this.#silenced.map(
      (number) =>
        `output ${number} is silent: it has a tweeter and no high-pass for one; see "help speakers tweeters"`,
    );
  }

  /** Stores what is heard, with these changes, in `preset`. Returns what the reply should say. */
  save(change: Partial<Sound> = {}, others: Changes = [], preset?: Preset): string[] {
    const { controller, settings } = this.#parts;
    const changes = putSound(settings, preset ?? controller.preset, this.#with(change));
    const notes = controller.commit([...others, ...changes]);
    this.revert();
    return notes;
  }

  audition(change: Partial<Sound>): void {
    const { preset } = this.#parts.controller;
    const sound = this.#with(change);
    checkSoundLoad(sound.eq, sound.speakers, preset);
    this.#play(sound, jsonOf(sound), preset);
  }

  revert(): void {
    if (!this.isSaved) this.audition(soundOf(this.#stored));
  }

  #with({ eq = this.eq, speakers = this.speakers }: Partial<Sound>): Sound {
    return { eq, speakers };
  }

  // A trial outlasts changes to other settings.
  #adopt(sound: Sound, preset: Preset, tweeters: number[]): void {
    const json = jsonOf(sound);
    const owner = `${preset.name} ${preset.rates} ${describePorts(preset)} ${tweeters}`;
    if (isSame(json, this.#stored) && owner === this.#owner) return;
    this.#stored = json;
    this.#owner = owner;
    this.#tweeters = tweeters;
    this.#play(sound, json, preset);
  }

  #play(sound: Sound, json: SoundJson, preset: Preset): void {
    const { eq } = sound;
    const silenced = endangeredTweeters(sound.speakers, preset, this.#tweeters);
    const speakers = silenceTweeters(sound.speakers, silenced);
    const changesBoth = json.eq !== this.#heard.eq && json.speakers !== this.#heard.speakers;
    this.#player.play({ eq, speakers }, preset, changesBoth && hasSpeakers(speakers));
    this.#heard = json;
    this.#silenced = silenced;
    this.#alteredRates = preset.rates.filter((rate) => !isBitPerfect(eq, rate));
    this.#earlierOvers = this.#parts.audio.read().overs;
  }
}
