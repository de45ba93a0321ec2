// Gathers what a file does to each side, and makes an EQ of it.
import {
  type Band,
  type BandType,
  hasGain,
  makeBand,
  type Side,
} from "../../modules/model/eq/band.js";
import { checkBandCount, makeEq, SIDES } from "../../modules/model/eq/eq.js";
import type { ParsedEq } from "../../modules/model/eq-text/parser.js";
import {
  bandsOfSections,
  butterworthSections,
  CROSSOVER_LIMIT,
  crossoverBands,
  type Pass,
  SLOPES,
} from "../../modules/model/speakers/crossover.js";
import { Refusal } from "../../modules/util/errors.js";
import { roundTo } from "../../modules/util/words.js";

/** What one filter of a file comes to. */
export interface Stage {
  bands: Band[];
  /** On the amplitude. A negative one inverts. */
  factor?: number;
  /** What an output calls the bands, if they are one of its crossovers. */
  crossover?: Partial<Record<Pass, string>>;
  /** In ms. Only an output has this and a limit, which is an amplitude. */
  delay?: number;
  limit?: number;
}

export function isHeard({ type, gain }: Band): boolean {
  return !hasGain(type) || gain !== 0;
}

export function factorOf(decibels: number): number {
  return 10 ** (decibels / 20);
}

export function band(type: BandType, frequency: number, gain?: number, width?: number): Band {
  return makeBand({ type, frequency, gain, width });
}

const MAX_ORDER = 16;

/** An imported filter has its bands of highest Q first. */
export function butterworth(type: Pass, frequency: number, order: number): Band[] {
  if (!Number.isInteger(order) || order < 1 || order > MAX_ORDER) {
    throw new Refusal(`no filter of that order is supported`);
  }
  return bandsOfSections(type, frequency, butterworthSections(order).reverse());
}

/** Two Butterworth filters of half the order, whose first-order parts make one band together. */
export function linkwitzRiley(type: Pass, frequency: number, order: number): Band[] {
  return butterworth(type, frequency, order / 2).flatMap((each) =>
    each.type === type ? [each, each] : [band(type, frequency, 0, 0.5)],
  );
}

/** `family` is LR, BW or BE, for Bessel. */
export function crossover(family: string, pass: Pass, frequency: number, order: number): Stage {
  const slope = `${family}${6 * order}`;
  const text = `${slope} ${frequency}`;
  const { min, max } = CROSSOVER_LIMIT;
  const isNamed = SLOPES.includes(slope) && frequency >= min && frequency <= max;
  const design = family === "LR" ? linkwitzRiley : butterworth;
  const bands = family === "BE" ? crossoverBands(pass, text) : design(pass, frequency, order);
  return isNamed ? { bands, crossover: { [pass]: text } } : { bands };
}

export class Chain {
  readonly #bands: Record<Side, Band[]> = { left: [], right: [] };
  readonly #factors: Record<Side, number> = { left: 1, right: 1 };
  readonly #notes = new Set<string>();
  #routing: { swap?: true; mono?: true } | undefined;

  note(text: string): void {
    this.#notes.add(text);
  }

  add({ bands, factor = 1, delay, limit }: Stage, sides: readonly Side[] = SIDES): void {
    if (delay || limit) throw new Refusal(`a ${delay ? "delay" : "limiter"} is not part of an EQ`);
    if (factor === 0) throw new Refusal("a muted channel is not supported");
    const heard = bands.filter(isHeard);
    for (const side of sides) {
      this.#bands[side].push(...heard);
      this.#factors[side] *= factor;
      checkBandCount(this.#bands[side]);
    }
  }

  /** Tactus swaps and mixes before it filters, which is the same while both sides are alike. */
  route(routing: "swap" | "mono"): void {
    const { left, right } = this.#factors;
    if (this.#routing || left !== right || this.#merged().some((each) => each.channel !== "both")) {
      throw new Refusal("swapping or mixing is supported once, before any setting for one channel");
    }
    this.#routing = { [routing]: true };
  }

  finish(): ParsedEq {
    const level = (side: Side): number =>
      roundTo(20 * Math.log10(Math.abs(this.#factors[side])), 4);
    const eq = makeEq({
      ...this.#routing,
      bands: this.#merged(),
      preamp: Math.max(level("left"), level("right")),
      balance: level("right") - level("left"),
      invertLeft: this.#factors.left < 0,
      invertRight: this.#factors.right < 0,
    });
    return { eq, notes: [...this.#notes] };
  }

  /** A band that each side has becomes one for both. */
  #merged(): Band[] {
    const right = [...this.#bands.right];
    const left = this.#bands.left.map((own): Band => {
      const twin = right.findIndex((other) => JSON.stringify(other) === JSON.stringify(own));
      if (twin < 0) return { ...own, channel: "left" };
      right.splice(twin, 1);
      return own;
    });
    return [...left, ...right.map((own): Band => ({ ...own, channel: "right" }))];
  }
}
