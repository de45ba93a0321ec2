// Reads any EQ file that the command and the panel take.
import type { Band } from "../../modules/model/eq/band.js";
import { tidy } from "../../modules/model/eq-text/decode.js";
import { describeBand } from "../../modules/model/eq-text/export.js";
import { type ForeignFormat, formatOfLine } from "../../modules/model/eq-text/foreign.js";
import { EqParser, MAX_FILE_BYTES, type ParsedEq } from "../../modules/model/eq-text/parser.js";
import { Refusal, within } from "../../modules/util/errors.js";
import { describeFit, fitCurve } from "../fit/fit.js";
import { readCamillaDsp } from "./camilladsp.js";
import { GRAPHIC_EQ, readCurveFile, readGraphicEq } from "./curves.js";
import { translateDspi } from "./dspi.js";
import { isDspiPreset, readDspiPreset } from "./dspi-preset.js";
import { readEasyEffects } from "./easyeffects.js";
import { readMiniDsp } from "./minidsp.js";
import type { ReadOptions } from "./options.js";
import { translatePeace } from "./peace.js";
import { linesOf, type Translation } from "./text.js";

/** Each takes a second to fit, and ten bands of a channel's twenty. */
const MAX_CURVES = 4;
const HEAD_BYTES = 8192;

/** Undefined for the formats that the device reads too. */
function formatOf(lines: readonly string[]): ForeignFormat | undefined {
  for (const line of lines) {
    const start = tidy(line.slice(0, 4096));
    const format = formatOfLine(start);
    if (format || /^(Filter ?\d* ?:|Equali[sz]er ?:)/i.test(start)) return format;
  }
  return undefined;
}

/** Whether the file is nothing but a curve, which `readCurveFile` takes. */
export function isCurveFile(bytes: Uint8Array): boolean {
  const lines = linesOf(bytes.subarray(0, HEAD_BYTES)).map(tidy);
  const count = (pattern: RegExp): number => lines.filter((line) => pattern.test(line)).length;
  const format = formatOf(lines);
  if (format && format !== "graphic") return format === "csv" || format === "measurement";
  if (count(/^(Filter ?\d*|Channel|Copy) ?:|\b(True|False)\b/i) > 0) return false;
  return format ? count(GRAPHIC_EQ) === 1 : count(/^[\d.,]+[ ,;]+[-+\d., ;e]+$/) > 1;
}

function filterLines(bands: readonly Band[]): string[] {
  return bands.map((band) => `Filter: ON ${describeBand(band)}`);
}

/** As the device would, but with bands fitted to each GraphicEQ line. */
function readApo({ lines, notes }: Translation, options: ReadOptions): ParsedEq {
  const parser = new EqParser(options);
  let curves = 0;
  for (const { text, place } of lines) {
    if (!GRAPHIC_EQ.test(tidy(text))) {
      parser.feed(text, place);
      continue;
    }
    if (++curves > MAX_CURVES) throw new Refusal(`${place}: a file may have ${MAX_CURVES} curves`);
    const fit = within(place, () =>
      fitCurve({ kind: "graphic", curve: readGraphicEq(tidy(text)) }),
    );
    for (const line of [`Preamp: ${fit.eq.preamp} dB`, ...filterLines(fit.eq.bands)]) {
      parser.feed(line, place);
    }
    notes.push(...describeFit(fit).map((note) => `${place}: ${note}`));
  }
  const parsed = parser.finish();
  return { ...parsed, notes: [...notes, ...parsed.notes] };
}

/** A correction curve is fitted with the defaults of `fitCurve`. A measurement is refused. */
export function readEqFile(bytes: Uint8Array, options: ReadOptions = {}): ParsedEq {
  if (isCurveFile(bytes)) {
    const source = readCurveFile(bytes);
    if (source.kind === "measurement") {
      throw new Refusal(
        'this is a measurement, and not an EQ; "tactus eq fit" makes an EQ from it',
      );
    }
    const fit = fitCurve(source);
    return { eq: fit.eq, notes: describeFit(fit) };
  }
  if (bytes.length > MAX_FILE_BYTES) throw new Refusal("an EQ file may be at most 1 MB");
  const lines = linesOf(bytes);
  if (isDspiPreset(lines)) return readDspiPreset(lines, options);
  switch (formatOf(lines)) {
    case "camilladsp":
      return readCamillaDsp(lines, options);
    case "easyeffects":
      return readEasyEffects(lines);
    case "minidsp":
      return readMiniDsp(lines, options);
    case "dspi":
      return readApo(translateDspi(lines, options.preset), options);
    case "peace":
      return readApo(translatePeace(lines), { shelves: "corner" });
    default: {
      const placed = lines.map((text, index) => ({ text, place: `line ${index + 1}` }));
      return readApo({ lines: placed, notes: [] }, options);
    }
  }
}
