// The backup format. Every later release must read version 1.
import type { BoardChoice } from "../../modules/model/board/board.js";
import { choiceFromText } from "../../modules/model/board/choice.js";
import { loadEq, storeEq } from "../../modules/model/eq/stored.js";
import { checkPresetShape } from "../../modules/model/library/transfer.js";
import { presetFromJson } from "../../modules/model/preset/fields.js";
import { findBuiltIn } from "../../modules/model/preset/preset.js";
import { checkSoundLoad } from "../../modules/model/speakers/load.js";
import {
  checkSpeakers,
  hasSpeakers,
  type Speakers,
} from "../../modules/model/speakers/speakers.js";
import { readTweeters } from "../../modules/model/speakers/tweeters.js";
import { checkFit } from "../../modules/model/usb/budget.js";
import { Refusal, within } from "../../modules/util/errors.js";
import { quote } from "../../modules/util/words.js";
import { checkLevels, type Levels } from "./backup-levels.js";
import type { ExportedPreset } from "./client.js";

export const BACKUP_FORMAT = "tactus-backup";
export const BACKUP_VERSION = 1;
export const MIN_VOLUME_DB = -90;

export interface Backup extends Levels {
  format: typeof BACKUP_FORMAT;
  version: typeof BACKUP_VERSION;
  /**
   * What it was taken from: the release, and any board but the default, as in "0.2.0 on
   * louder-esp32s3 ledPin=21". Release 0.1.0 would refuse a backup with a field for the board.
   */
  firmware: string;
  active: string;
  volumeDb: number;
  muted: boolean;
  options: Record<string, string>;
  /** The user's own, each with its EQ. */
  presets: ExportedPreset[];
  /** By name, for the built-in presets that have one. */
  builtInEqs: Record<string, NonNullable<ExportedPreset["eq"]>>;
  /** Likewise. It is absent when there are none, so that earlier releases can restore the backup. */
  builtInSpeakers?: Record<string, Speakers>;
  /** The outputs that have one, and absent likewise. */
  tweeters?: number[];
}

/** The board as the backup spells it, which may be that of a later release. */
export function boardTextOf({ firmware }: Backup): string | undefined {
  return / on (\S.*)$/.exec(firmware)?.[1];
}

/** The board that a backup was taken from, if it names one. Refuses one that is not known. */
export function boardOf(backup: Backup): BoardChoice | undefined {
  const text = boardTextOf(backup);
  return text === undefined ? undefined : within("the backup's board", () => choiceFromText(text));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function expect(isRight: boolean, field: string, what: string): asserts isRight {
  if (!isRight) throw new Refusal(`"${field}" must be ${what}`);
}

/** Checks a preset's JSON as the firmware will. */
export function checkPreset(json: unknown): ExportedPreset {
  if (!isObject(json)) throw new Refusal("a preset must be an object");
  checkPresetShape(json);
  const { eq: stored, speakers: given, builtIn: _builtIn, active: _active, ...fields } = json;
  const preset = presetFromJson(fields);
  checkFit(preset, []);
  const [eq, speakers] = [loadEq(stored), checkSpeakers(given)];
  checkSoundLoad(eq, speakers, preset);
  return {
    ...preset,
    ...(stored !== undefined && { eq: storeEq(eq) }),
    ...(hasSpeakers(speakers) && { speakers }),
  };
}

function checkPresets(list: unknown): ExportedPreset[] {
  expect(Array.isArray(list), "presets", "a list");
  const names = new Set<string>();
  return list.map((json, index) =>
    within(`preset ${index + 1}`, () => {
      const preset = checkPreset(json);
      const name = preset.name.toLowerCase();
      if (findBuiltIn(name) || names.has(name)) throw new Refusal(`${quote(name)} is taken`);
      names.add(name);
      return preset;
    }),
  );
}

function checkBuiltIns(field: string, parts: unknown, part: "eq" | "speakers") {
  expect(isObject(parts), field, "an object");
  const checked = Object.entries(parts).map(([name, value]) => {
    const preset = findBuiltIn(name);
    if (!preset) throw new Refusal(`there is no built-in preset ${quote(name)}`);
    const place = `the ${part === "eq" ? "EQ" : part} of ${name}`;
    return [preset.name, within(place, () => checkPreset({ ...preset, [part]: value })[part])];
  });
  return Object.fromEntries(checked);
}

/** Checks all that does not depend on the device, and refuses with the place of the first fault. */
export function checkBackup(json: unknown): Backup {
  if (!isObject(json) || json.format !== BACKUP_FORMAT) {
    throw new Refusal("this is not a Tactus backup");
  }
  const { format, version, firmware, active, volumeDb, muted, options, tweeters, ...lists } = json;
  expect(Number.isInteger(version) && Number(version) > 0, "version", "a whole number from 1");
  if (version !== BACKUP_VERSION) {
    throw new Refusal(`this backup has version ${version}, which takes a newer tactus command`);
  }
  const stray = Object.keys(lists).find(
    (key) => !["presets", "builtInEqs", "builtInSpeakers", "balanceDb", "input"].includes(key),
  );
  if (stray !== undefined) throw new Refusal(`a backup has no field ${quote(stray)}`);
  const presets = checkPresets(lists.presets);
  const builtInEqs = checkBuiltIns("builtInEqs", lists.builtInEqs, "eq");
  const speakers = lists.builtInSpeakers !== undefined && {
    builtInSpeakers: checkBuiltIns("builtInSpeakers", lists.builtInSpeakers, "speakers"),
  };
  const isKnown = (name: string): boolean =>
    !!findBuiltIn(name) || presets.some((each) => each.name.toLowerCase() === name.toLowerCase());
  expect(typeof firmware === "string", "firmware", "a string");
  expect(typeof active === "string" && isKnown(active), "active", "the name of a preset");
  expect(
    typeof volumeDb === "number" && volumeDb >= MIN_VOLUME_DB && volumeDb <= 0,
    "volumeDb",
    `from ${MIN_VOLUME_DB} to 0`,
  );
  expect(typeof muted === "boolean", "muted", "true or false");
  expect(
    isObject(options) && Object.values(options).every((value) => typeof value === "string"),
    "options",
    "an object of strings",
  );
  const marks = readTweeters(tweeters);
  expect(
    tweeters === undefined || (Array.isArray(tweeters) && tweeters.length === marks.length),
    "tweeters",
    "a list of outputs from 1 to 4",
  );
  const level = { volumeDb, muted, ...checkLevels(lists.balanceDb, lists.input, MIN_VOLUME_DB) };
  const chosen = options as Backup["options"];
  const stored = {
    options: chosen,
    presets,
    builtInEqs,
    ...speakers,
    ...(marks.length > 0 && { tweeters: marks }),
  };
  return { format, version, firmware, active, ...level, ...stored };
}
