// DSPi Console's export of filters: a section for each input and each output of that device.
import { describeBand } from "../../modules/model/eq-text/export.js";
import { readHertz } from "../../modules/model/eq-text/numbers.js";
import { outputCount } from "../../modules/model/preset/ports.js";
import type { Formats } from "../../modules/model/preset/preset.js";
import { crossoverBands } from "../../modules/model/speakers/crossover.js";
import { Refusal, within } from "../../modules/util/errors.js";
import { quote } from "../../modules/util/words.js";
import { crossover } from "./chain.js";
import { type Line, numbered, type Translation } from "./text.js";

/** What the sections are called, in each generation of the format. */
const HEADINGS = {
  left: /^\[((Master|USB) L\]|Input 0:)/i,
  right: /^\[((Master|USB) R\]|Input 1:)/i,
  first: /^\[((Out|SPDIF 1) L\]|Output 0:)/i,
  second: /^\[((Out|SPDIF 1) R\]|Output 1:)/i,
  third: /^\[(SPDIF 2 L\]|Output 2:)/i,
  fourth: /^\[(SPDIF 2 R\]|Output 3:)/i,
  sub: /^\[(Sub\]|PDM\]|Output 8:|Output 4: ?(PDM|Sub))/i,
  other: /^\[((In|Out)put \d|SPDIF \d)/i,
};
type Role = keyof typeof HEADINGS;

const SIDES: Partial<Record<Role, string>> = { left: "L", right: "R", first: "L", second: "R" };
const MONO = "0.5*L+0.5*R";
const ASK_FOR_PRESET = "import its .dspipreset file, which has them";

interface Section {
  heading: Line;
  role: Role | undefined;
  isEnabled: boolean;
  lines: Line[];
}

function sectionsOf(file: readonly string[]): Section[] {
  const top: Line = { text: "", place: "" };
  const sections: Section[] = [{ heading: top, role: undefined, isEnabled: true, lines: [] }];
  for (const line of numbered(file)) {
    const { text, place } = line;
    if (text === "" || text.startsWith("#")) continue;
    if (!text.startsWith("[")) {
      sections.at(-1)?.lines.push(line);
      continue;
    }
    const role = (Object.keys(HEADINGS) as Role[]).find((each) => HEADINGS[each].test(text));
    const isEnabled = !/\(Disabled\)/i.test(text);
    const isRepeat = (other: Section): boolean => other.isEnabled && other.role === role;
    if (role && SIDES[role] && isEnabled && sections.some(isRepeat)) {
      throw new Refusal(`${place}: ${quote(text)} starts a second export`);
    }
    sections.push({ heading: line, role, isEnabled, lines: [] });
  }
  return sections;
}

const isBypassed = (text: string): boolean => /\[Bypassed\]|\bBYP\b/i.test(text);

/** The filters that play and match, each as what follows its "ON". */
function filtersOf({ lines }: Section, type = /./): string[] {
  const texts = lines.map(({ text }) => /: ?ON (.*)/i.exec(text)?.[1] ?? "");
  return texts.filter((text) => type.test(text) && !isBypassed(text));
}

const HIGH_PASS = /HP/i;
const ANY_PASS = /[HL]P/i;

/** The Mac's spelling is "LR4HP Fc 80 Hz", and that of Windows "LR HP Fc 80 Hz Slope 24 dB/oct". */
function crossoverCommands(text: string, isLabelled: boolean): string[] | undefined {
  const form =
    /^ON (LR|BW|BE)(?:S|SSEL)?(\d| )([LH])P Fc ?([\d.,]+) ?Hz(?: Slope (\d+) ?dB\/oct)?$/i;
  const [, family, order = "", pass, hertz = "", slope] = form.exec(text.toUpperCase()) ?? [];
  if (!family) return undefined;
  const type = pass === "L" ? "lowpass" : "highpass";
  const stage = crossover(family, type, readHertz(hertz), Number(order) || Number(slope) / 6);
  const label = isLabelled && stage.crossover?.[type];
  const bands = label ? crossoverBands(type, label) : stage.bands;
  const filters = bands.map((band) => `Filter: ON ${describeBand(band)}`);
  return label ? [`# Tactus ${type}: ${label}`, ...filters] : filters;
}

/** A line in the words that mean the same to Equalizer APO. */
function commandsOf(line: string, isLabelled: boolean): string[] {
  const text = /^(?:Filter|Xover|Crossover) ?\d+ ?: ?(.*)$/i.exec(line)?.[1];
  if (text === undefined) return [line.replace(/^Preamp:? ?/i, "Preamp: ")];
  if (!/^ON /i.test(text) || isBypassed(text))
    return /^O(N|FF)/i.test(text) ? [] : [`Filter: ${text}`];
  // DSPi's shelves are by their centre. Its first exports have no Q, which there starts as Butterworth's.
  const lacksQ = /^ON ([LH]S|NT) /i.test(text) && !/ Q ?\d/i.test(text);
  const renamed = text.replace(/^ON ([LH]S) /i, "ON $1C ").replace(/^ON NT /i, "ON NO ");
  const filter = `Filter: ${lacksQ ? `${renamed} Q ${Math.SQRT1_2}` : renamed}`;
  return crossoverCommands(text, isLabelled) ?? [filter];
}

/** `isOutput` keeps crossovers as such. */
function translate(section: Section, channel: string, isOutput = false): Line[] {
  const commands = section.lines.flatMap(({ text, place }) =>
    within(place, () => commandsOf(text, isOutput)).map((command) => ({ text: command, place })),
  );
  return [{ text: `Channel: ${channel}`, place: section.heading.place }, ...commands];
}

function refuseToDrop({ heading }: Section, why: string): never {
  throw new Refusal(`${heading.place}: ${quote(heading.text)} has a high-pass, but ${why}`);
}

/** The first outputs' filters join those of the inputs. */
function asEq(sections: Section[]): Translation {
  const lines: Line[] = [];
  const notes: string[] = [];
  for (const section of sections) {
    const side = section.role && SIDES[section.role];
    if (side && section.isEnabled) lines.push(...translate(section, side));
    else if (side && filtersOf(section, HIGH_PASS).length > 0) {
      refuseToDrop(section, "is disabled, and would play here without it");
    } else if (section.lines.some(({ text }) => /: ?ON /i.test(text))) {
      const name = quote(section.heading.text);
      notes.push(`${name} was left out: Tactus plays the first left and right outputs`);
    }
  }
  if (lines.length === 0) throw new Refusal("this DSPi export has no section for left or right");
  return { lines, notes };
}

/** The export has no matrix, so a pair is taken for left and right only if it looks like that. */
function checkPair(pair: (Section | undefined)[]): void {
  const [left, right] = pair.map((section) =>
    (section ? filtersOf(section, ANY_PASS) : []).map((text) => /[HL]P/i.exec(text)?.[0]).sort(),
  );
  const heading = pair.find(Boolean)?.heading;
  if (!heading || [...new Set(left)].join() === [...new Set(right)].join()) return;
  throw new Refusal(
    `${heading.place}: ${quote(heading.text)} and its neighbour have different crossovers, so ` +
      `they may not be left and right, and this export has no routes; ${ASK_FOR_PRESET}`,
  );
}

/** Undefined unless an output after the first two has filters. */
function asSpeakers(sections: Section[]): Translation | undefined {
  const find = (role: Role): Section | undefined => sections.find((each) => each.role === role);
  const plays = (section?: Section): section is Section =>
    section?.isEnabled === true && filtersOf(section).length > 0;
  const pair = [find("third"), find("fourth")].map((section) =>
    plays(section) ? section : undefined,
  );
  const sub = find("sub");
  const hasPair = pair.some(Boolean);
  if (!hasPair && !plays(sub)) return undefined;
  const outputs = [find("first"), find("second"), ...(hasPair ? pair : [sub, undefined])];
  checkPair(outputs.slice(0, 2));
  checkPair(pair);

  const lines = (["left", "right"] as const).flatMap((role) => {
    const section = find(role);
    return section ? translate(section, SIDES[role] ?? "") : [];
  });
  const sources = ["L", "R", ...(hasPair ? ["L", "R"] : [MONO, "0"])];
  const copies = sources.map((source, at) => `${at + 1}=${at < 2 || outputs[at] ? source : 0}`);
  lines.push({ text: `Copy: ${copies.join(" ")}`, place: "" });
  outputs.forEach((section, at) => {
    if (!section) return;
    lines.push(...translate(section, `${at + 1}`, true));
    if (!section.isEnabled) lines.push({ text: `Copy: ${at + 1}=0`, place: "" });
  });

  const taken = [find("left"), find("right"), ...outputs];
  const notes = [
    hasPair
      ? "outputs 1 and 3 play the left channel, and 2 and 4 the right"
      : `${quote(sub?.heading.text ?? "")} is on output 3, and plays left and right together`,
    `this export has no routes, gains, polarities or delays: check them, or ${ASK_FOR_PRESET}`,
  ];
  for (const section of sections.filter((each) => plays(each) && !taken.includes(each))) {
    if (section.role !== "other" && section !== sub && filtersOf(section, HIGH_PASS).length > 0) {
      refuseToDrop(section, "it is not clear which output it is for");
    }
    notes.push(`${quote(section.heading.text)} was left out: Tactus has no channel for it`);
  }
  return { lines, notes };
}

export function translateDspi(file: readonly string[], preset: Formats | undefined): Translation {
  const [top, ...sections] = sectionsOf(file);
  const hasFour = outputCount(preset ?? {}) === 4;
  const { lines, notes } = (hasFour && asSpeakers(sections)) || asEq(sections);
  const start = [{ text: "Preamp: 0 dB", place: "" }, ...(top ? translate(top, "all") : [])];
  return { lines: [...start, ...lines], notes: [...new Set(notes)] };
}
