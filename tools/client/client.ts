import { describeChoice } from "../../modules/model/board/choice.js";
import {
  type BoardSettings,
  describeSetting,
  readSettings,
} from "../../modules/model/board/keys.js";
import type { BoardList, BoardReport } from "../../modules/model/board/report.js";
import type { Eq } from "../../modules/model/eq/eq.js";
import { loadEq, type StoredEq, storeEq } from "../../modules/model/eq/stored.js";
import type { ParsedEq } from "../../modules/model/eq-text/parser.js";
import type { VersionReport } from "../../modules/model/image/report.js";
import { soundOfFile } from "../../modules/model/library/sound.js";
import { checkName } from "../../modules/model/preset/fields.js";
import { PORT_NAMES } from "../../modules/model/preset/ports.js";
import type { Preset } from "../../modules/model/preset/preset.js";
import type { SpeakersReport } from "../../modules/model/speakers/report.js";
import { checkSpeakers, type Speakers } from "../../modules/model/speakers/speakers.js";
import type { InputLevel } from "../../modules/model/status/input.js";
import type { Status } from "../../modules/model/status/status.js";
import type { Demand } from "../../modules/model/usb/function.js";
import { Refusal } from "../../modules/util/errors.js";
import { quote } from "../../modules/util/words.js";
import { Channel, type CommandOptions } from "./channel.js";
import { type ConsoleReply, MAX_LINE_BYTES, RECONNECT_NOTICE } from "./reply.js";
import { sleep } from "./session.js";
import type { Transport } from "./transport.js";
import { tweeterAdvice } from "./tweeters.js";

const MONITOR_MILLIS = 250;
// A hang-up empties the port's buffer, so a slow reader can miss the reply before a re-enumeration.
const REPEATABLE: CommandOptions = { isRepeatable: true };

export interface ListedPreset extends Preset {
  builtIn: boolean;
  active: boolean;
}

export interface PresetList {
  active: string;
  presets: ListedPreset[];
  /** The USB functions that a preset's formats have to fit beside. */
  functions: Demand[];
}

export interface ExportedPreset extends Preset {
  eq?: StoredEq;
  speakers?: Speakers;
}

export interface ActiveEq {
  preset: string;
  eq: Eq;
  /** False while what is heard differs from what is stored. */
  saved: boolean;
}

export interface SelfTest {
  passed: boolean;
  version: string;
  serial: string;
  checks: { name: string; result: "pass" | "fail" | "skip"; detail: string }[];
  status: Status;
}

/** What the device had to say about a change, a line each. Often there is nothing. */
export type Notes = string[];

function linesOf({ lines, error }: ConsoleReply): string[] {
  if (error !== undefined) throw new Refusal(error);
  return lines;
}

/** Ports that the preset does not name are left as they are. */
function describeFields(preset: Preset): string {
  const { name, rates, bits, uac, latency, feedback, feedbackBytes } = preset;
  const formats = `rate=${rates.join("/")} bits=${bits.join("/")} uac=${uac}`;
  const timing = `latency=${latency} feedback=${feedback} feedbackBytes=${feedbackBytes}`;
  const named = PORT_NAMES.filter((port) => preset[port] !== undefined);
  const ports = named.map((port) => `${port}=${preset[port]}`);
  return [checkName(name), formats, timing, ...ports].join(" ");
}

/**
 * A Tactus device. Calls may overlap, and are served in order. They throw a Refusal for what the
 * device turns down, and a ConnectionError when it cannot be reached.
 */
export class Client {
  readonly #channel: Channel;

  /** With `waits`, a device that is not there yet gets 15 s to appear. */
  static async connect(transport: Transport, { waits = false } = {}): Promise<Client> {
    const channel = new Channel(transport, waits);
    await channel.connect();
    return new Client(channel);
  }

  private constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** Runs any console command that ends by itself, and returns its reply without the `ok`. */
  async run(command: string, options?: CommandOptions): Promise<string[]> {
    return linesOf(await this.#channel.ask(command, options));
  }

  /** Runs a query with `--json`. */
  async query<Result>(command: string): Promise<Result> {
    return JSON.parse((await this.run(`${command} --json`, REPEATABLE)).at(-1) ?? "null");
  }

  /** As `run`, but if the device re-enumerates, this waits until it is back. */
  async change(command: string, options?: CommandOptions): Promise<Notes> {
    const notes = await this.run(command, options);
    if (notes.includes(RECONNECT_NOTICE)) await this.#channel.connect();
    return notes.filter((note) => note !== RECONNECT_NOTICE);
  }

  version(): Promise<VersionReport> {
    return this.query("version");
  }

  status(): Promise<Status> {
    return this.query("status");
  }

  /** The lines that the log still holds, oldest first. */
  async log(): Promise<string[]> {
    return (await this.query<{ lines: string[] } | null>("log"))?.lines ?? [];
  }

  /** A check that fails is part of the report, and throws nothing. */
  async selfTest(): Promise<SelfTest> {
    const reply = await this.#channel.ask("selftest --json");
    const report = reply.lines.find((line) => line.startsWith("{"));
    return JSON.parse(report ?? linesOf(reply).join(""));
  }

  /** The status, again and again. Other calls can be made meanwhile. */
  async *monitor(millis: number = MONITOR_MILLIS): AsyncGenerator<Status, never> {
    for (;;) {
      const due = Date.now() + millis;
      yield await this.status();
      await sleep(Math.max(0, due - Date.now()));
    }
  }

  presets(): Promise<PresetList> {
    return this.query("preset list");
  }

  async usePreset(name: string): Promise<Notes> {
    return this.change(`preset use ${checkName(name)}`, REPEATABLE);
  }

  async createPreset(preset: Preset): Promise<Notes> {
    return this.change(`preset new ${describeFields(preset)}`);
  }

  /** Changes the preset of that name, and leaves its EQ alone. */
  async updatePreset(preset: Preset): Promise<Notes> {
    return this.change(`preset set ${describeFields(preset)}`, REPEATABLE);
  }

  async deletePreset(name: string): Promise<Notes> {
    return this.change(`preset delete ${checkName(name)}`);
  }

  async exportPreset(name: string): Promise<ExportedPreset> {
    return this.query(`preset export ${checkName(name)}`);
  }

  /** Adds or replaces a preset, with its EQ and speakers. Of a built-in one, only those can differ. */
  async importPreset(preset: ExportedPreset): Promise<Notes> {
    const whole = `preset import ${JSON.stringify(preset)}`;
    const { speakers, ...rest } = preset;
    if (whole.length <= MAX_LINE_BYTES || !speakers) return this.change(whole, REPEATABLE);
    const nextLine = `"speakers":${JSON.stringify(speakers)}}`;
    const start = `preset import ${JSON.stringify(rest).slice(0, -1)},`;
    const lines = await this.change(start, { ...REPEATABLE, nextLine });
    return lines.slice(lines.findIndex((line) => /^(added|replaced) preset/.test(line)));
  }

  async eq(): Promise<ActiveEq> {
    const shown = await this.query<Omit<ActiveEq, "eq"> & { eq: StoredEq }>("eq show");
    return { preset: shown.preset, eq: loadEq(shown.eq), saved: shown.saved };
  }

  /** Makes an EQ heard at once, without storing it. */
  async tryEq(eq: Eq): Promise<void> {
    await this.run(`eq try ${JSON.stringify(storeEq(eq))}`);
  }

  /** Replaces the active preset's EQ, and stores it. */
  async setEq(eq: Eq): Promise<Notes> {
    await this.tryEq(eq);
    return this.saveEq().catch(async (error) => {
      if (error instanceof Refusal) await this.revertEq();
      throw error;
    });
  }

  /** Stores a file's EQ and any speaker settings in the active preset, as one change. */
  async importEqFile(file: ParsedEq): Promise<Notes> {
    const preset = await this.exportPreset((await this.eq()).preset);
    const [{ eq, speakers }, notes] = soundOfFile(file, checkSpeakers(preset.speakers));
    notes.push(...tweeterAdvice({ eq, speakers }, preset, await this.tweeters()));
    if (!file.speakers) return [...notes, ...(await this.setEq(eq))];
    // The first line of the reply only says that the preset was replaced.
    const [, ...remarks] = await this.importPreset({ ...preset, eq: storeEq(eq), speakers });
    await this.revertEq();
    return [...notes, ...remarks, ...(await this.speakers()).notes];
  }

  speakers(): Promise<SpeakersReport> {
    return this.query("speakers");
  }

  /** Makes speaker settings heard at once. `saveEq` and `revertEq` act on them too. */
  async trySpeakers(speakers: Speakers): Promise<Notes> {
    // The first line says that they are not stored.
    return (await this.run(`speakers try ${JSON.stringify(checkSpeakers(speakers))}`)).slice(1);
  }

  /** The outputs that are marked as having a tweeter. Firmware with two outputs has none. */
  async tweeters(): Promise<number[]> {
    return (await this.#queryIfKnown<{ tweeters: number[] }>("speakers tweeters"))?.tweeters ?? [];
  }

  async #queryIfKnown<Answer>(command: string): Promise<Answer | undefined> {
    const { lines, error } = await this.#channel.ask(`${command} --json`, REPEATABLE);
    if (error?.startsWith("unknown command")) return undefined;
    return JSON.parse(linesOf({ lines, error }).join(""));
  }

  /** Marks the outputs that have a tweeter, counted from 1, in place of any others. */
  async setTweeters(outputs: readonly number[]): Promise<Notes> {
    const marks = outputs.map(Number).join(",") || "none";
    return (await this.change(`speakers tweeters ${marks}`)).slice(1);
  }

  /** Stores the EQ that is heard, in the active preset. */
  saveEq(): Promise<Notes> {
    return this.change("eq save");
  }

  async revertEq(): Promise<void> {
    await this.run("eq revert");
  }

  async setVolume(decibels: number): Promise<Notes> {
    // The last line repeats the new value.
    return (await this.change(`volume ${decibels.toFixed(2)}`)).slice(0, -1);
  }

  async setMute(muted: boolean): Promise<Notes> {
    return (await this.change(`mute ${muted ? "on" : "off"}`)).slice(0, -1);
  }

  /** How far each of the host's channels is below the volume. Undefined for firmware without it. */
  async balance(): Promise<number[] | undefined> {
    return (await this.#queryIfKnown<{ balanceDb: number[] }>("balance"))?.balanceDb;
  }

  async setBalance(decibels: readonly number[]): Promise<Notes> {
    return (
      await this.change(`balance ${decibels.map((each) => each.toFixed(2)).join(" ")}`)
    ).slice(0, -1);
  }

  /** Undefined for firmware that does not record. */
  async inputLevel(): Promise<InputLevel | undefined> {
    const gain = await this.#queryIfKnown<Pick<InputLevel, "gainDb">>("input gain");
    return gain && { ...gain, ...(await this.query<Pick<InputLevel, "muted">>("input mute")) };
  }

  async setInputLevel({ gainDb, muted }: InputLevel): Promise<Notes> {
    await this.change(`input mute ${muted ? "on" : "off"}`);
    return (await this.change(`input gain ${gainDb.toFixed(2)}`)).slice(0, -1);
  }

  /** The values of the `config` options. */
  options(): Promise<Record<string, string>> {
    return this.query("config");
  }

  /** The values that each option can take. */
  optionValues(): Promise<Record<string, string[]>> {
    return this.query("config values");
  }

  /** Sets all of them, or none. */
  setOptions(options: Record<string, string>): Promise<Notes> {
    const pairs = Object.entries(options).map(([name, value]) => `${name}=${value}`);
    return this.change(`config set ${pairs.join(" ")}`, REPEATABLE);
  }

  board(): Promise<BoardReport> {
    return this.query("board");
  }

  /** The boards that the firmware knows by name. */
  boards(): Promise<BoardList> {
    return this.query("board list");
  }

  /** Chooses a profile, with just these changes. Like the next two, it waits out the restart. */
  async useBoard(name: string, changes: BoardSettings = {}): Promise<Notes> {
    if (!/^[\w.-]+$/.test(name)) throw new Refusal(`there is no board ${quote(name)}`);
    const choice = { name, changes: readSettings(Object.entries(changes)) };
    return this.change(`board use ${describeChoice(choice)}`, REPEATABLE);
  }

  /** Changes settings of the present board: all of them, or none. */
  async setBoard(changes: BoardSettings): Promise<Notes> {
    const checked = Object.entries(readSettings(Object.entries(changes)));
    const pairs = checked.map(([key, value]) => describeSetting(key, value));
    return this.change(`board set ${pairs.join(" ")}`, REPEATABLE);
  }

  /** Goes back to the board that the firmware was built for. */
  resetBoard(): Promise<Notes> {
    return this.change("board reset", REPEATABLE);
  }

  close(): Promise<void> {
    return this.#channel.close();
  }
}
