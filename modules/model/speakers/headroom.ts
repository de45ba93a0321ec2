// How much louder than full scale an output can get.
import { bandsInUse, type Eq, FLAT_EQ, SIDES, trimOf } from "../eq/eq.js";
import { peakOfSide } from "../eq/response.js";
import type { Formats } from "../preset/preset.js";
import { planOutput } from "./design.js";
import { outputAt, type Speakers } from "./speakers.js";

/**
 * The most that a steady tone gains on its way to an output, in dB rounded up to a tenth, and 0 if
 * none does or it has a limiter. For a mix, each input's peak counts, even if they lie at different
 * frequencies.
 */
export function peakGain(wanted: Eq, speakers: Speakers, index: number, formats: Formats): number {
  if (outputAt(speakers, index).limit !== undefined) return 0;
  const eq = wanted.enabled ? wanted : FLAT_EQ;
  const rate = Math.min(...formats.rates);
  const { bands, gain, mix = [] } = planOutput(speakers, index, formats)(rate);
  let peak = 0;
  mix.forEach((share, input) => {
    if (share === 0) return;
    const side = SIDES[input];
    const path = side
      ? { ...eq, bands: [...bandsInUse(eq, side, rate), ...bands] }
      : { ...FLAT_EQ, bands };
    const level =
      peakOfSide(path, side ?? "left", rate) + (side ? eq.preamp + trimOf(eq, side) : 0);
    peak += Math.abs(share * gain) * 10 ** (level / 20);
  });
  return Math.max(0, Math.ceil(200 * Math.log10(peak) - 0.001) / 10);
}
