// A Peace configuration. Peace is a front end of Equalizer APO, so this makes the lines that it would.
import { describeBand } from "../../modules/model/eq-text/export.js";
import { readNumber, writeHertz } from "../../modules/model/eq-text/numbers.js";
import { Refusal, within } from "../../modules/util/errors.js";
import { quote } from "../../modules/util/words.js";
import { butterworth, linkwitzRiley } from "./chain.js";
import { type Line, numbered, type Translation } from "./text.js";

/** By the number that a slider has under [Filters]. */
// biome-ignore format: a row for each family
const TYPES = [
  "PK", "LPQ", "HPQ", "BP", "LS", "HS", "NO", "AP", "LSC", "HSC",
  "BWLP", "BWHP", "LRLP", "LRHP",
  "LSCQ", "HSCQ", "LSQ", "HSQ",
];
const USUAL_TARGETS = ["all", "L", "R", "C", "SUB", "RL", "RR", "SL", "SR"];
const USUAL_Q = 1.41;
const KNOWN_SECTIONS =
  /^(general|speakers|configuration|sliders|commands|(frequencies|gains|qualities|filters|disabled)\d*)$/;
/** What [General] may hold besides effects. The last ones only tune an effect that is on. */
const PLAIN_KEYS =
  /^((preamp|off|graphiceq)\d*|description|device.*|.*icon|hotkey|routing|.* frequency|(echo|fake stereo) .*(delay|gain))$/;

/** By section and key, both in lower case. As on Windows, the first of two values counts. */
type Ini = Map<string, Map<string, string>>;

function parseIni(lines: readonly string[]): Ini {
  const ini: Ini = new Map();
  let section: Map<string, string> | undefined;
  // Tabs part the commands, and would not outlast tidying.
  for (const { text, place } of numbered(lines.map((line) => line.trim().replaceAll("\t", "\0")))) {
    const [, heading, key, value = ""] = /^\[(.*)\]$|^([^=;#]+?) ?= ?(.*)$/.exec(text) ?? [];
    if (heading !== undefined) {
      if (ini.has(heading.toLowerCase())) throw new Refusal(`${place}: ${quote(text)} comes twice`);
      section = new Map();
      ini.set(heading.toLowerCase(), section);
    } else if (key && section) {
      if (!section.has(key.toLowerCase())) section.set(key.toLowerCase(), value);
    } else if (section && /^[^;#]/.test(text)) {
      throw new Refusal(`${place}: cannot read ${quote(text)}`);
    }
  }
  return ini;
}

function refuseEffects(ini: Ini): void {
  for (const [name, section] of ini) {
    const isKnown = KNOWN_SECTIONS.test(name);
    for (const [key, value] of name === "general" || !isKnown ? section : []) {
      const isOff = /^(0([.,]0*)?|false)?$/i.test(value);
      const isIdle = isKnown ? PLAIN_KEYS.test(key) : section.get(`${name} on`) === "0";
      if (isOff || isIdle) continue;
      throw new Refusal(
        `Peace's ${quote(isKnown ? key : name)} is not supported; turn it off, and save again`,
      );
    }
  }
}

function filtersOf(type: string, frequency: number, gain: number, quality: number): string[] {
  const [, family, pass] = /^(BW|LR)([LH])P$/.exec(type) ?? [];
  if (family) {
    // Peace makes these of second-order filters alone, so an odd order would not be what it says.
    if (quality % 2 !== 0) throw new Refusal(`the order of ${type} must be even, not ${quality}`);
    const design = family === "BW" ? butterworth : linkwitzRiley;
    return design(pass === "L" ? "lowpass" : "highpass", frequency, quality).map(describeBand);
  }
  const at = `Fc ${writeHertz(frequency)} Hz`;
  if (!/^(PK|[LH]S)/.test(type)) return [`${type} ${at} Q ${quality}`];
  if (gain === 0) return [];
  if (/^[LH]S$/.test(type)) return [`${type} ${at} Gain ${gain} dB`];
  if (/^[LH]SC$/.test(type)) return [`${type} ${quality} dB ${at} Gain ${gain} dB`];
  return [`${type.replace(/Q$/, "")} ${at} Gain ${gain} dB Q ${quality}`];
}

/** The preamp and the sliders of one speaker, or group of speakers. */
function speakerLines(ini: Ini, suffix: string, name: string): Line[] {
  const number = (section: string, key: string, fallback: number): number => {
    const text = ini.get(section)?.get(key);
    return text ? readNumber(key, text) : fallback;
  };
  if (number("general", `off${suffix}`, 0) !== 0) return [];
  const preamp = number("general", `preamp${suffix}`, 0);
  const lines: Line[] = preamp === 0 ? [] : [{ text: `Preamp: ${preamp} dB`, place: name }];
  const points: string[] = [];
  const isGraphic = number("general", `graphiceq${suffix}`, 0) !== 0;
  const keys = ["frequencies", "gains", "filters"].flatMap((section) => [
    ...(ini.get(section + suffix)?.keys() ?? []),
  ]);
  for (const slider of new Set(keys.map((key) => key.replace(/\D/g, "")))) {
    const place = `slider ${slider.slice(0, 4)} of ${name}`;
    within(place, () => {
      const of = (section: string, key: string, fallback: number): number =>
        number(section + suffix, key + slider, fallback);
      const [frequency, gain] = [
        of("frequencies", "frequency", Number.NaN),
        of("gains", "gain", 0),
      ];
      if (Number.isNaN(frequency)) throw new Refusal("it has no frequency");
      if (frequency <= 0) return;
      if (isGraphic) points.push(`${frequency} ${gain}`);
      if (isGraphic || of("disabled", "disabled", 0) !== 0) return;
      const type = TYPES[of("filters", "filter", 0)];
      if (!type) throw new Refusal("its type of filter is not supported");
      const filters = filtersOf(type, frequency, gain, of("qualities", "quality", USUAL_Q));
      lines.push(...filters.map((filter) => ({ text: `Filter: ON ${filter}`, place })));
    });
  }
  return isGraphic ? [...lines, { text: `GraphicEQ: ${points.join("; ")}`, place: name }] : lines;
}

function targetsOf(ini: Ini): Map<string, string> {
  const listed = [...(ini.get("speakers") ?? [])].filter(([key]) =>
    /^speakertargets\d+$/.test(key),
  );
  const targets = new Map(USUAL_TARGETS.map((target, index) => [`${index}`, target]));
  for (const [key, target] of listed) targets.set(key.replace(/\D/g, ""), target);
  return targets;
}

export function translatePeace(text: readonly string[]): Translation {
  const ini = parseIni(text);
  refuseEffects(ini);
  const commands = (key: string): Line[] =>
    (ini.get("commands")?.get(key)?.split("\0") ?? []).map((each) => ({
      text: each,
      place: "[Commands]",
    }));
  const routing = ini.get("general")?.get("routing");
  const lines: Line[] = [{ text: "Preamp: 0 dB", place: "" }, ...commands("0"), ...commands("2")];
  if (routing) lines.push({ text: `Copy: ${routing}`, place: "Routing" });
  const notes: string[] = [];
  for (const [index, target] of targetsOf(ini)) {
    const place = `speaker ${quote(target)}`;
    const own = speakerLines(ini, index === "0" ? "" : index, place);
    if (own.length === 0) continue;
    if (target.includes("=")) throw new Refusal(`${place}: a copied channel is not supported`);
    const channels = target.split(/[ ,]+/).filter((name) => /^(all|[LR12])$/i.test(name));
    if (channels.length === 0) notes.push(`${place} was left out: it is neither left nor right`);
    else lines.push({ text: `Channel: ${channels.join(" ")}`, place }, ...own);
  }
  return { lines: [...lines, ...commands("1")], notes };
}
