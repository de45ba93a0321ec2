// Reads curves: a GraphicEQ line, an AutoEq CSV file, or columns of frequency and level such as REW's.
import { formatOfLine, nameOfFormat } from "../../modules/model/eq-text/foreign.js";
import { readNumber } from "../../modules/model/eq-text/numbers.js";
import { Refusal, within } from "../../modules/util/errors.js";
import { quote } from "../../modules/util/words.js";
import { type Curve, makeCurve } from "../fit/curve.js";
import type { Source } from "../fit/goal.js";
import { type Line, linesOf, numbered } from "./text.js";

/** An unsmoothed sweep from REW has a few megabytes. */
export const MAX_CURVE_BYTES = 16 << 20;

export const GRAPHIC_EQ = /^GraphicEQ ?:/i;

const STARTS_WITH_NUMBER = /^"?[-+]?[.,]?\d[\d.,]*(e[-+]?\d+)?"?([ ,;]|$)/i;

interface Row {
  cells: string[];
  place: string;
}

/** As in Equalizer APO, a comma is a decimal point in a line that has no other. */
export function readGraphicEq(line: string): Curve {
  const body = line.replace(GRAPHIC_EQ, "").replace(/#.*/, "");
  const cells = body.split(body.includes(".") ? /[ ;,]+/ : /,? +|,?;/).filter(Boolean);
  if (cells.length % 2 === 1) throw new Refusal("GraphicEQ needs a gain for each frequency");
  const numbers = cells.map((cell) => readNumber("the value", cell));
  return makeCurve(numbers.flatMap((hertz, i) => (i % 2 ? [] : [[hertz, numbers[i + 1] ?? 0]])));
}

function readGraphicFile(lines: Line[]): Source {
  const curves: Curve[] = [];
  let preamp = 0;
  for (const { text, place } of lines) {
    within(place, () => {
      const gain = /^Preamp ?: ?(.*?)( ?dB)?$/i.exec(text)?.[1];
      if (gain) preamp += readNumber("Preamp", gain);
      else if (GRAPHIC_EQ.test(text) && curves.length === 0) curves.push(readGraphicEq(text));
      else if (
        /^(GraphicEQ|Filter ?\d*|Copy|Include|Convolution|Delay) ?:|^Channel ?:(?! ?all$)/i.test(
          text,
        )
      ) {
        throw new Refusal(
          'this file has more than one curve in it; "tactus eq import" takes it whole',
        );
      }
    });
  }
  const curve = (curves[0] as Curve).map(([hertz, level]) => [hertz, level + preamp] as const);
  return { kind: "graphic", curve };
}

/** With a semicolon, a tab or a space between the cells, a comma in one is a decimal point. */
function cellsOf(row: string): string[] {
  if (row.includes('"')) return [...row.matchAll(/"([^"]*)"|[^ ,;]+/g)].map((m) => m[1] ?? m[0]);
  if (row.includes(";")) return row.split(/ ?; ?/);
  if (/, | ,/.test(row)) return row.split(/, | , ?|,$/);
  return row.split(row.includes(" ") ? " " : ",");
}

/** Several measurements in one file would be sorted into one. */
function checkOneSweep(hertz: number[], rows: Row[]): void {
  const steps = hertz.map((each, index) => Math.sign(each - (hertz[index - 1] ?? each)));
  const direction = steps.find(Boolean) ?? 0;
  const turn = rows[steps.findIndex((step) => step * direction < 0)];
  if (turn) throw new Refusal(`${turn.place}: the frequencies turn back, as for a second curve`);
}

/** Titles may come before the rows, and units may follow a heading that names the columns. */
function readTable(lines: Line[]): { names: string[]; rows: Row[] } {
  const rows: Row[] = [];
  let names: string[] = [];
  for (const { text, place } of lines) {
    // A spreadsheet's errors, such as #VALUE!, are not comments.
    if (/^[ ,;"]*$|^\*|^#(?![A-Z/0]+[!?]?([ ,;]|$))/.test(text)) continue;
    const hasBegun = rows.length > 0 || (names.length > 0 && /\d/.test(text));
    const words = text
      .toLowerCase()
      .split(/[ ,;"]+/)
      .filter(Boolean);
    if (STARTS_WITH_NUMBER.test(text) && (hasBegun || !/[a-df-z]{3}/i.test(text))) {
      rows.push({ cells: cellsOf(text), place });
    } else if (hasBegun) throw new Refusal(`${place}: ${quote(text)} is not a row of the curve`);
    else if (
      words.includes("frequency") &&
      words.some((word) => /^(raw|equalization)$/.test(word))
    ) {
      names = words;
    }
  }
  if (rows.length < 2) {
    throw new Refusal("found no curve: no GraphicEQ line, and no rows of frequency and level");
  }
  return { names, rows };
}

function columnOf(rows: Row[], index: number, name: string): number[] {
  const width = rows[0]?.cells.length;
  return rows.map(({ cells, place }) =>
    within(place, () => {
      if (cells.length === width) return readNumber(name, cells[index] ?? "");
      throw new Refusal(`the first row has ${width} cells, and this has ${cells.length}`);
    }),
  );
}

/**
 * An AutoEq result holds a correction beside the measurement that it was made for. With
 * `asMeasurement` it gives the latter.
 */
export function readCurveFile(bytes: Uint8Array, { asMeasurement = false } = {}): Source {
  if (bytes.length > MAX_CURVE_BYTES) throw new Refusal("a curve may be at most 16 MB");
  const lines = numbered(linesOf(bytes));
  if (lines.some(({ text }) => GRAPHIC_EQ.test(text))) return readGraphicFile(lines);
  const format = lines
    .slice(0, 50)
    .map(({ text }) => formatOfLine(text))
    .find(Boolean);
  if (format && format !== "csv" && format !== "measurement") {
    throw new Refusal(`this is ${nameOfFormat(format)}, and not a curve`);
  }
  const { names, rows } = readTable(lines);
  const hertz = columnOf(rows, Math.max(0, names.indexOf("frequency")), "the frequency");
  checkOneSweep(hertz, rows);
  const column = (index: number): Curve =>
    makeCurve(columnOf(rows, index, "the level").map((level, row) => [hertz[row] ?? 0, level]));
  const named = (name: string): Curve | undefined =>
    names.includes(name) ? column(names.indexOf(name)) : undefined;
  const [raw, correction] = [named("raw"), named("equalization")];
  if (correction && !(asMeasurement && raw)) return { kind: "correction", curve: correction };
  return { kind: "measurement", curve: raw ?? column(1), target: named("target") };
}

/** The curve of a file that is given as a target. */
export function readTargetFile(bytes: Uint8Array): Curve {
  const { curve, target } = readCurveFile(bytes, { asMeasurement: true });
  return target ?? curve;
}
