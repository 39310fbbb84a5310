import type { Attribute } from '../../attributes/attribute';
import { Fault } from '../../evaluation/faults';
import type { Evaluation, Frame } from '../../evaluation/frame';
import type { Zone } from '../../time/zone';
import type { Term } from '../check/terms';
import { toBoolean } from '../functions/registry';
import { MOST_STEPS, OUT_OF_STEPS } from '../values/meter';
import { toJs } from './access';
import { Closures } from './compile';
import { type FormulaPart, watchInto } from './parts';
import { type Code, Run } from './run';

/** Inside a `where`, a formula has this many steps for each item, and one allowance for all items beyond that. */
const STEPS_PER_ITEM = 100;

export class CompiledFormula {
  private code: Code | undefined = undefined;
  private overspent: WeakMap<Evaluation, number> | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly term: Term,
    private readonly isCondition: boolean,
    /** The attributes that it names, apart from the fields of items that it loops over. */
    readonly reads: readonly Attribute[],
  ) {}

  /** Gives a JS value, or a `Fault`. With `parts`, it also lists what its pieces came to. */
  evaluate(frame: Frame, zone: Zone, parts?: FormulaPart[]): unknown {
    const { evaluation } = frame;
    const overspent = frame === evaluation ? 0 : (this.overspent?.get(evaluation) ?? 0);
    if (overspent > MOST_STEPS) return OUT_OF_STEPS;
    const run = new Run(frame, zone);
    try {
      const value = this.codeFor(parts)(run);
      return this.isCondition ? toBoolean(value, 'a condition') : toJs(run, value);
    } catch (thrown) {
      if (thrown instanceof Fault) return thrown;
      // It will be started again after a wait, so this attempt does not count.
      run.steps = 0;
      throw thrown;
    } finally {
      if (frame !== evaluation && run.steps > STEPS_PER_ITEM && !evaluation.extrasIfAny?.isAside) {
        this.overspent ??= new WeakMap();
        this.overspent.set(evaluation, overspent + run.steps - STEPS_PER_ITEM);
      }
    }
  }

  /** A formula that rows can say is never run but by `explain`, so closures are made on first use. */
  private codeFor(parts: FormulaPart[] | undefined): Code {
    const { text, term } = this;
    if (parts) return new Closures(text, watchInto(parts, text)).compile(term);
    this.code ??= new Closures(text).compile(term);
    return this.code;
  }
}
