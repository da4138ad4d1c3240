import type { Family } from "../../checks/types.ts";
import { blocked, errorsIn, type Fault } from "./faults.ts";
import type { AsyncRewrite, Piece } from "./json-walker.ts";
import { withMasks } from "./masker.ts";
import type { Screen } from "./screen.ts";

export interface AnswerRules {
  /** These two hold whatever the guardrail says. */
  mask: boolean;
  moderate: boolean;
  /** Texts besides the brief that claims may rest on. It may grow as tools answer. */
  sources: readonly string[];
}

/** The screen on what a model says in a chat. Its methods give the text to release, or throw `guardrail_blocked`. */
export class AnswerScreen {
  readonly hasBrand: boolean;
  wasMasked = false;
  readonly #screen: Screen;
  readonly #rules: AnswerRules;

  constructor(screen: Screen, rules: AnswerRules) {
    this.hasBrand = screen.hasBrand;
    this.#screen = screen;
    this.#rules = rules;
  }

  /** For what a person will read as the brand's words. */
  readonly answer: AsyncRewrite = (piece) => this.#release(piece, this.hasBrand ? ["voice", "grounding"] : []);

  /** For reasoning and tool arguments, which must not leak but need not be in voice. */
  readonly aside: AsyncRewrite = (piece) => this.#release(piece, []);

  async #release(piece: Piece, brandFamilies: readonly Family[]): Promise<string> {
    const personal = this.#screen.guardrail.personalDataIn(piece, this.#rules.mask);
    if (personal.faults.length > 0) throw blocked("The answer", personal.faults);
    let text = withMasks(piece.text, personal.found);
    if (piece.numberKey === undefined) {
      const faults = await this.#faultsIn(piece, brandFamilies);
      if (faults.length > 0) throw blocked("The answer", faults);
      text = await this.#underGuardrail(text);
    }
    this.wasMasked ||= text !== piece.text;
    return text;
  }

  async #faultsIn({ text, before = "" }: Piece, brandFamilies: readonly Family[]): Promise<Fault[]> {
    const { moderate, sources } = this.#rules;
    const families: Family[] = ["leak", ...brandFamilies];
    if (moderate) families.push("moderation");
    // Personal data is masked and is no fault. It is looked for so that no other finding quotes it.
    if (brandFamilies.length > 0) families.push("pii");

    const check = await this.#screen.check({ text: before + text, families, inlineSources: sources });
    return errorsIn(check).filter(
      ({ rule, start, end }) => !rule.startsWith("pii.") && (end > before.length || end === start),
    );
  }

  async #underGuardrail(text: string): Promise<string> {
    const { guardrail } = this.#screen;
    if (!guardrail.id || !text.trim()) return text;
    const guarded = await guardrail.output(text);
    if (guarded.faults.length > 0) throw blocked("The answer", guarded.faults);
    return guarded.text;
  }
}
