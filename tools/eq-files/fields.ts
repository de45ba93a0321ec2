// An object from a JSON or YAML file, whose values are checked as they are taken.
import { Refusal } from "../../modules/util/errors.js";
import { quote, readNumber } from "../../modules/util/words.js";

export class Fields {
  readonly #values: Map<string, unknown>;
  readonly #asked = new Set<string>();

  constructor(value: unknown, what: string) {
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      throw new Refusal(`${what} must be a group of names and values`);
    }
    this.#values = new Map(Object.entries(value).filter(([, each]) => each !== null));
  }

  get keys(): string[] {
    return [...this.#values.keys()];
  }

  has(key: string): boolean {
    return this.#values.has(key);
  }

  /** Older programs wrote numbers and switches as strings. */
  number(key: string, fallback?: number): number {
    const value = this.#take(key, fallback);
    const number = typeof value === "string" ? readNumber(value) : value;
    if (typeof number === "number" && Number.isFinite(number)) return number;
    throw new Refusal(`${quote(key)} must be a number`);
  }

  flag(key: string, fallback = false): boolean {
    const value = this.#take(key, fallback);
    if (typeof value !== "object" && /^(true|false)$/i.test(String(value))) {
      return /true/i.test(String(value));
    }
    throw new Refusal(`${quote(key)} must be true or false`);
  }

  text(key: string, fallback?: string): string {
    const value = this.#take(key, fallback);
    if (typeof value === "object") throw new Refusal(`${quote(key)} must be text`);
    return String(value);
  }

  group(key: string): Fields {
    return new Fields(this.#take(key), quote(key));
  }

  groups(key: string): Fields[] {
    return this.#list(key).map((value) => new Fields(value, `each of ${quote(key)}`));
  }

  texts(key: string): string[] {
    return this.#list(key).map((value) => new Fields({ [key]: value }, key).text(key));
  }

  numbers(key: string): number[] {
    return this.#list(key).map((value) => new Fields({ [key]: value }, key).number(key));
  }

  /** A setting that nothing has asked for may well have been meant to be heard. */
  refuseOthers(): void {
    const stray = this.keys.find((key) => !this.#asked.has(key) && key !== "description");
    if (stray !== undefined) throw new Refusal(`${quote(stray)} is not supported here`);
  }

  #take(key: string, fallback?: unknown): unknown {
    this.#asked.add(key);
    const value = this.#values.get(key) ?? fallback;
    if (value === undefined) throw new Refusal(`${quote(key)} is missing`);
    return value;
  }

  #list(key: string): unknown[] {
    const value = this.#take(key);
    if (!Array.isArray(value)) throw new Refusal(`${quote(key)} must be a list`);
    return value;
  }
}
