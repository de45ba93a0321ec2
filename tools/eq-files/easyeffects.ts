// An EasyEffects or PulseEffects preset. Its equaliser is that of LSP, whose lsp-dsp-units defines
// the filters.
import type { Band, BandType } from "../../modules/model/eq/band.js";
import { SIDES } from "../../modules/model/eq/eq.js";
import type { ParsedEq } from "../../modules/model/eq-text/parser.js";
import { Refusal, within } from "../../modules/util/errors.js";
import { quote } from "../../modules/util/words.js";
import { band, Chain, factorOf } from "./chain.js";
import { Fields } from "./fields.js";
import { parseJsonLines } from "./text.js";

const TYPES = new Map<string, BandType>([
  ["Bell", "peak"],
  ["Resonance", "peak"],
  ["Lo-shelf", "lowshelf"],
  ["Hi-shelf", "highshelf"],
  ["Lo-pass", "lowpass"],
  ["Hi-pass", "highpass"],
  ["Bandpass", "bandpass"],
  ["Notch", "notch"],
  ["Allpass", "allpass"],
]);

const LOWEST_APO_Q = 0.1;
const MAX_BANDS = 32;

/** In the RLC mode a slope repeats the filter, and "q" is not the Cookbook's Q. */
function rlcBands(
  name: string,
  shape: Pick<Band, "type" | "frequency" | "gain">,
  fields: Fields,
): Band[] {
  const slope = /^x([1-4])$/.exec(fields.text("slope", "x1"))?.[1];
  if (!slope) throw new Refusal('"slope" must be x1, x2, x3 or x4');
  const count = name === "Notch" ? 1 : Number(slope);
  const gain = shape.gain / count;
  const quality = fields.number("q");
  const spread = Math.sqrt(factorOf(gain) + factorOf(-gain));
  let q = (1 + quality) / 2;
  if (name === "Bell") q = (1 + (2 * quality) / count) / (2 * spread);
  if (name === "Resonance") q *= spread;
  return Array(count).fill(band(shape.type, shape.frequency, gain, q));
}

function readBand(fields: Fields, semitones: number): Band[] {
  const name = fields.text("type", "Bell");
  const mode = fields.text("mode", "RLC (BT)");
  const hasGain = /^(Bell|Resonance|..-shelf)$/.test(name);
  const gain = hasGain ? fields.number("gain") : 0;
  const isFlat = hasGain && gain === 0;
  if (name === "Off" || isFlat || fields.flag("mute")) return [];
  const type = TYPES.get(name);
  const frequency = fields.number("frequency") * 2 ** (semitones / 12);
  if (type && mode === "APO (DR)") {
    return [band(type, frequency, gain, Math.max(fields.number("q"), LOWEST_APO_Q))];
  }
  if (type && type !== "bandpass" && mode === "RLC (BT)") {
    return rlcBands(name, { type, frequency, gain }, fields);
  }
  throw new Refusal(
    `${quote(name)} in the mode ${quote(mode)} is not supported; the modes APO (DR) and RLC (BT) are`,
  );
}

function addEqualizer(chain: Chain, plugin: Fields): void {
  const gain = plugin.number("input-gain", 0) + plugin.number("output-gain", 0);
  const count = Math.min(plugin.number("num-bands", MAX_BANDS), MAX_BANDS);
  if (plugin.text("mode", "IIR") !== "IIR") {
    chain.note("the bands have the same levels here, but not a linear phase");
  }
  for (const side of SIDES) {
    const channel = plugin.group(plugin.flag("split-channels") ? side : "left");
    const names = Array.from({ length: count }, (_, index) => `band${index}`);
    const present = plugin.has("num-bands") ? names : names.filter((name) => channel.has(name));
    const solos = present.filter((name) => channel.group(name).flag("solo"));
    for (const name of solos.length > 0 ? solos : present) {
      within(`${name} of the ${side}`, () => {
        const bands = readBand(channel.group(name), plugin.number(`pitch-${side}`, 0));
        chain.add({ bands }, [side]);
      });
    }
    const balance = 1 + ((side === "left" ? -1 : 1) * plugin.number("balance", 0)) / 100;
    chain.add({ bands: [], factor: factorOf(gain) * balance }, [side]);
  }
}

export function readEasyEffects(lines: readonly string[]): ParsedEq {
  const preset = new Fields(parseJsonLines(lines), "an EasyEffects preset");
  if (!preset.has("output")) throw new Refusal("this EasyEffects preset is not for an output");
  const output = preset.group("output");
  const listed = output.has("plugins_order")
    ? output.texts("plugins_order")
    : output.keys.filter((name) => name !== "blocklist");
  const isOn = (plugin: Fields): boolean => !plugin.flag("bypass") && plugin.flag("state", true);
  const names = listed.filter((name) => isOn(output.group(name)));
  const other = names.find((name) => !/^(equalizer|limiter)(#\d+)?$/.test(name));
  if (other) {
    throw new Refusal(
      `EasyEffects' ${quote(other)} is not supported; turn it off, and save the preset again`,
    );
  }
  if (!names.some((name) => name.startsWith("equalizer"))) {
    throw new Refusal("this EasyEffects preset has no equalizer that is on");
  }
  const chain = new Chain();
  for (const name of names) {
    if (name.startsWith("limiter"))
      chain.note("the limiter was left out, with any gain that it has");
    else within(name, () => addEqualizer(chain, output.group(name)));
  }
  return chain.finish();
}
