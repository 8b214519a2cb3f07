// Which of a column's levels a cell stands for.
import { levelValues, toNumber } from "./cell.js";
import { spellingKey, yesOrNo } from "./spelling.js";
import type { Category } from "./types.js";

/** A way to tell two spellings of one category. A label that has no key matches nothing by it. */
type Likeness = (label: Category) => unknown;

const byValue: Likeness = (label) => (typeof label === "boolean" ? undefined : toNumber(label));
const bySpelling: Likeness = (label) => spellingKey(String(label).normalize("NFC").trim());

export class Levels {
  readonly #levels: readonly Category[];
  readonly #isBinary: boolean;
  readonly #areNumbers: boolean;
  readonly #byText: Map<string, number>;
  /** Each is made when it is first needed. A key that two levels share has no code. */
  readonly #indexes = new Map<Likeness, Map<unknown, number | undefined>>();

  constructor(levels: readonly Category[], isBinary: boolean) {
    this.#levels = levels;
    this.#isBinary = isBinary;
    this.#areNumbers = !isBinary && levelValues(levels) !== undefined;
    this.#byText = new Map(levels.map((level, code) => [String(level), code]));
  }

  /**
   * The code of the level with this text, or else of the only one that means the same. `isLenient` is for rows from
   * another source than the levels, in which case, spacing and the form of a number may differ too.
   */
  find(label: Category, isLenient: boolean): number | undefined {
    let code = this.#byText.get(String(label));
    if (isLenient || this.#areNumbers) code ??= this.#findBy(byValue, label);
    if (isLenient) code ??= this.#findBy(bySpelling, label);
    if (code !== undefined) return code;
    const answer = this.#findBy(yesOrNo, label);
    // Among other categories, "N" is not known to be "no" unless one side was read as a boolean.
    const isAnswer = this.#isBinary || typeof label === "boolean" || typeof this.#levels[answer ?? -1] === "boolean";
    return isAnswer ? answer : undefined;
  }

  #findBy(likeness: Likeness, label: Category): number | undefined {
    const key = likeness(label);
    if (key === undefined) return undefined;
    let index = this.#indexes.get(likeness);
    if (!index) {
      index = new Map();
      for (const [code, other] of this.#levels.map(likeness).entries())
        index.set(other, index.has(other) ? undefined : code);
      this.#indexes.set(likeness, index);
    }
    return index.get(key);
  }
}
