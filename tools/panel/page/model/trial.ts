// The sound being edited: the EQ and the speakers together, as the device tries and stores them.
// Each edit is heard at once, and is stored only when it is saved.
import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { FLAT_EQ, makeEq } from "../../../../modules/model/eq/eq.js";
import { loadEq, storeEq } from "../../../../modules/model/eq/stored.js";
import type { Sound } from "../../../../modules/model/library/sound.js";
import { DEFAULT_PRESET, type Preset } from "../../../../modules/model/preset/preset.js";
import { checkSoundLoad } from "../../../../modules/model/speakers/load.js";
import { checkSpeakers, NO_SPEAKERS } from "../../../../modules/model/speakers/speakers.js";
import {
  endangeredTweeters,
  silenceTweeters,
} from "../../../../modules/model/speakers/tweeters.js";
import { Refusal } from "../../../../modules/util/errors.js";
import type { Client } from "../../../client/client.js";
import { deepOutputs, trebleOutputs } from "../../../client/tweeters.js";
import { nameOutputs } from "../../speakers/pairs.js";
import type { Device } from "./device.js";
import { Doubt } from "./notices.js";

const PLAIN: Sound = { eq: FLAT_EQ, speakers: NO_SPEAKERS };
const HUSHED_EQ = makeEq({ preamp: -60 });

/** The parts of `sound` that are not as in `other`. */
function differences(sound: Sound, other: Sound): Partial<Sound> {
  const { eq, speakers } = sound;
  return {
    ...(JSON.stringify(storeEq(eq)) !== JSON.stringify(storeEq(other.eq)) && { eq }),
    ...(JSON.stringify(speakers) !== JSON.stringify(other.speakers) && { speakers }),
  };
}

function isSame(a: Sound, b: Sound): boolean {
  return Object.keys(differences(a, b)).length === 0;
}

async function readHeard(client: Client) {
  const { preset, eq, saved } = await client.eq();
  const report = await client.speakers().catch((error) => {
    if (error instanceof Refusal) return undefined; // earlier releases have no speakers
    throw error;
  });
  const sound: Sound = { eq, speakers: checkSpeakers(report?.speakers) };
  return { name: preset, sound, isSaved: saved && report?.saved !== false, report };
}

async function tryOut(client: Client, { eq, speakers }: Partial<Sound>): Promise<void> {
  // Between the two commands, a boost in one part could meet no cut in the other.
  if (eq && speakers) await client.tryEq(HUSHED_EQ);
  if (speakers) await client.trySpeakers(speakers);
  if (eq) await client.tryEq(eq);
}

export class Trial {
  readonly draft: Signal<Sound> = signal(PLAIN);
  readonly saved: Signal<Sound> = signal(PLAIN);
  /** The A/B switch. */
  readonly hearing: Signal<"draft" | "saved"> = signal("draft");
  /** The one in use, with the rates that the board plays. */
  readonly preset: Signal<Preset> = signal(DEFAULT_PRESET);
  /** False for firmware from before speakers, and before a preset had ports. */
  readonly knowsSpeakers: Signal<boolean> = signal(false);
  /** The outputs that are marked as having a tweeter, counted from 1. */
  readonly tweeters: Signal<readonly number[]> = signal([]);
  /** Those of them that the device keeps silent, since they would get bass. */
  readonly silenced: ReadonlySignal<number[]> = computed(() =>
    endangeredTweeters(this.heard.speakers, this.preset.value, this.tweeters.value),
  );
  /** What is heard, with those muted. */
  readonly played: ReadonlySignal<Sound> = computed(() => {
    const { eq, speakers } = this.heard;
    return { eq, speakers: silenceTweeters(speakers, this.silenced.value) };
  });
  readonly #device: Device;
  /** By preset, so that unsaved work outlasts a switch or a lost connection. */
  readonly #drafts = new Map<string, Partial<Sound>>();
  #editedName: string | undefined;
  #onDevice: Sound = PLAIN;
  #sending: Promise<void> = Promise.resolve();

  constructor(device: Device) {
    this.#device = device;
  }

  get unsaved(): Partial<Sound> {
    return differences(this.draft.value, this.saved.value);
  }

  get isDirty(): boolean {
    return !isSame(this.draft.value, this.saved.value);
  }

  get hasDrafts(): boolean {
    return this.#drafts.size > 0;
  }

  get heard(): Sound {
    return this[this.hearing.value].value;
  }

  async load(client: Client, rates: readonly number[]): Promise<void> {
    const { name, sound, isSaved, report } = await readHeard(client);
    const { eq, speakers, ...preset } = await client.exportPreset(name);
    const saved = isSaved ? sound : { eq: loadEq(eq), speakers: checkSpeakers(speakers) };
    if (name !== this.#editedName) this.#device.files.close();
    this.#editedName = name;
    this.#onDevice = sound;
    batch(() => {
      this.preset.value = { ...preset, rates: preset.rates.filter((rate) => rates.includes(rate)) };
      this.knowsSpeakers.value = report !== undefined;
      this.tweeters.value = report?.tweeters ?? [];
      this.saved.value = saved;
      this.#adopt(this.#drafts.has(name) ? { ...saved, ...this.#drafts.get(name) } : sound);
    });
  }

  /** Stops editing until the next `load`, so that nothing lands in another preset. */
  release(): Promise<void> {
    this.#editedName = undefined;
    return this.#sending;
  }

  forget(preset: string): void {
    this.#drafts.delete(preset);
  }

  /** What is out of range, or too much work for the device, is shown and left undone. */
  edit(change: (draft: Sound) => Partial<Sound>, { isSure = false } = {}): void {
    try {
      this.replace(change(this.draft.value), { isSure });
      this.#device.notices.dismiss();
    } catch (error) {
      this.#device.notices.error(error);
    }
  }

  /** As `edit`, but it throws what it refuses. */
  replace(parts: Partial<Sound>, { isSure = false } = {}): void {
    if (this.#editedName === undefined) {
      throw new Refusal("the device is busy with a preset; try again");
    }
    const { eq, speakers } = { ...this.draft.value, ...parts };
    const sound = { eq: makeEq(eq), speakers: checkSpeakers(speakers) };
    checkSoundLoad(sound.eq, sound.speakers, this.preset.value);
    if (!isSure) this.#mindTweeters(sound);
    this.#adopt(sound);
    void this.send();
  }

  hear(which: "draft" | "saved"): void {
    this.hearing.value = which;
    void this.send();
  }

  revert(): void {
    this.edit(() => this.saved.value, { isSure: true });
  }

  save(): Promise<void> {
    return this.#device.notices.report(async () => {
      const { client } = this.#device;
      this.hearing.value = "draft";
      await this.send();
      const { name, sound } = await readHeard(client);
      if (name !== this.#editedName || !isSame(sound, this.draft.value)) {
        throw new Refusal("nothing was saved, because the device is not playing these settings");
      }
      const notes = await client.saveEq();
      this.saved.value = sound;
      this.#adopt(this.draft.value);
      return notes.length > 0 ? notes : [`saved in preset ${name}`];
    });
  }

  /** A drag makes edits faster than the device takes them; only the latest is sent. */
  send(): Promise<void> {
    this.#sending = this.#sending.then(async () => {
      const sound = this.heard;
      if (this.#editedName === undefined || isSame(sound, this.#onDevice)) return;
      const changes = differences(sound, this.#onDevice);
      try {
        const { client } = this.#device;
        if (changes.eq && changes.speakers) this.#onDevice = { ...this.#onDevice, eq: HUSHED_EQ };
        await (isSame(sound, this.saved.value) ? client.revertEq() : tryOut(client, changes));
        this.#onDevice = sound;
      } catch (error) {
        // After a lost connection, it is sent again.
        if (error instanceof Refusal) this.#device.notices.error(error);
      }
    });
    return this.#sending;
  }

  /** Asks before an output that has a tweeter, or seems to, first plays low notes. */
  #mindTweeters(sound: Sound): void {
    const [before, preset, marks] = [this.draft.value, this.preset.value, this.tweeters.value];
    const tweeters = [before, this.saved.value]
      .flatMap(({ speakers }) => trebleOutputs(speakers, preset))
      .concat(marks.map((number) => number - 1));
    const deepIn = ({ speakers }: Sound): number[] =>
      deepOutputs(silenceTweeters(speakers, endangeredTweeters(speakers, preset, marks)), preset);
    const already = deepIn(before);
    const atRisk = deepIn(sound).filter((at) => tweeters.includes(at) && !already.includes(at));
    if (atRisk.length === 0) return;
    const insist = (): void =>
      this.edit(
        (draft) => {
          if (draft === before) return sound;
          throw new Refusal("the settings have changed meanwhile; make that change again");
        },
        { isSure: true },
      );
    const risk = `it would send low notes to ${nameOutputs(atRisk)}, which can destroy a tweeter`;
    throw new Doubt(`that change was not made: ${risk}`, insist);
  }

  #adopt(sound: Sound): void {
    batch(() => {
      this.draft.value = sound;
      this.hearing.value = "draft";
    });
    if (this.#editedName === undefined) return;
    if (this.isDirty) this.#drafts.set(this.#editedName, this.unsaved);
    else this.#drafts.delete(this.#editedName);
  }
}
