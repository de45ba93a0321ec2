// The biquad list that miniDSP's programs import, as REW and others write it.
import { readNumber } from "../../modules/model/eq-text/numbers.js";
import type { ParsedEq } from "../../modules/model/eq-text/parser.js";
import { Refusal, within } from "../../modules/util/errors.js";
import { quote } from "../../modules/util/words.js";
import { type Biquad, stageOf } from "./biquad.js";
import { Chain } from "./chain.js";
import { Fields } from "./fields.js";
import { RateNeeded, type ReadOptions } from "./options.js";
import { numbered } from "./text.js";

function blocksOf(lines: readonly string[]): Record<string, number>[] {
  const blocks: Record<string, number>[] = [];
  let lastNumber = -1;
  function take(item: string): void {
    const [, number, key, value = ""] = /^biquad ?(\d+)$|^([ab][012]) ?= ?(.*)$/.exec(item) ?? [];
    if (number) {
      if (Number(number) <= lastNumber) {
        throw new Refusal("the numbers start again; keep the biquads of one channel");
      }
      lastNumber = Number(number);
      blocks.push({});
    } else if (key) {
      if (blocks.length === 0) blocks.push({});
      const block = blocks.at(-1) as Record<string, number>;
      if (key in block) throw new Refusal(`this biquad has ${key} twice`);
      block[key] = readNumber(key, value);
    } else throw new Refusal(`cannot read ${quote(item)}`);
  }
  for (const { text, place } of numbered(lines)) {
    // A comma before a digit is a decimal one.
    const items = text
      .toLowerCase()
      .replace(/#.*/, "")
      .split(/,(?!\d)/);
    for (const item of items) if (item.trim()) within(place, () => take(item.trim()));
  }
  return blocks;
}

/** miniDSP adds the feedback terms where the textbook subtracts them. */
function biquadOf(block: Record<string, number>): Biquad {
  const fields = new Fields(block, "a biquad");
  if (fields.number("a0", 1) !== 1) throw new Refusal("a0 must be 1");
  const [b0, b1, b2] = [fields.number("b0"), fields.number("b1"), fields.number("b2")];
  return { b0, b1, b2, a1: -fields.number("a1"), a2: -fields.number("a2") };
}

export function readMiniDsp(lines: readonly string[], { rate }: ReadOptions): ParsedEq {
  const biquads = blocksOf(lines).map((block, index) =>
    within(`biquad ${index + 1}`, () => biquadOf(block)),
  );
  if (rate === undefined) {
    throw new RateNeeded(
      "a miniDSP biquad file does not say which sample rate it was made for (96 kHz for a 2x4 HD, 48 kHz for a 2x4)",
    );
  }
  const chain = new Chain();
  biquads.forEach((biquad, index) => {
    within(`biquad ${index + 1}`, () => chain.add(stageOf(biquad, rate)));
  });
  return chain.finish();
}
