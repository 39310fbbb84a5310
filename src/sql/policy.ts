import type { Effect, Strategy } from '../core/definition';
import type { OutcomeNode } from '../core/outcomes/tree';
import { translatorOf } from './condition';
import { all, any, inTurn, not, type Sql } from './logic';
import type { Place } from './place';

type Outcomes = readonly OutcomeNode[];

const inOrder = (join: typeof all, ...parts: (() => Sql)[]): Sql => join(inTurn(parts, (part) => part()));

const mayVote = ({ effect, children }: OutcomeNode, effects: readonly Effect[]): boolean =>
  (effect !== undefined && effects.includes(effect)) || children.some((child) => mayVote(child, effects));

/**
 * Which rows a policy permits. It only ever asks whether a condition is surely true or surely false, and joins those
 * with AND and OR, so an error can only take rows away.
 */
export class Policy {
  constructor(private readonly place: Place) {}

  /** Follows from the ranks in `COMBINING`: a permit must be cast, or be the default, with nothing ranked above it. */
  permits(strategy: Strategy, outcomes: Outcomes): Sql {
    const isPermitted = () => this.castPermit(outcomes);
    const isNotDenied = () => this.areSilent(outcomes, ['deny']);
    switch (strategy) {
      case 'deny_overrides':
        return inOrder(all, isPermitted, isNotDenied);
      case 'permit_overrides':
      case 'deny_unless_permit':
        return isPermitted();
      case 'permit_unless_deny':
        return isNotDenied();
      case 'first_applicable':
        return this.permitFirst(outcomes.filter((outcome) => outcome.authorizes));
    }
  }

  private holds({ when }: OutcomeNode): Sql {
    return !when || translatorOf(when)(this.place, true);
  }

  private fails({ when }: OutcomeNode): Sql {
    return when !== undefined && not(translatorOf(when)(this.place, false));
  }

  private holdsAnd(outcome: OutcomeNode, more: () => Sql): Sql {
    return inOrder(all, () => this.holds(outcome), more);
  }

  private castPermit(outcomes: Outcomes): Sql {
    const casts = (outcome: OutcomeNode) =>
      mayVote(outcome, ['permit']) &&
      this.holdsAnd(outcome, () => outcome.effect === 'permit' || this.castPermit(outcome.children));
    return any(inTurn(outcomes, casts));
  }

  /** None has such an effect, or might have had but for an error. An error in a parent counts for all beneath it. */
  private areSilent(outcomes: Outcomes, effects: readonly Effect[]): Sql {
    const isSilent = (outcome: OutcomeNode) => {
      if (!mayVote(outcome, effects)) return true;
      if (outcome.effect && effects.includes(outcome.effect)) return this.fails(outcome);
      const isSilentBeneath = () => this.holdsAnd(outcome, () => this.areSilent(outcome.children, effects));
      return inOrder(any, () => this.fails(outcome), isSilentBeneath);
    };
    return all(inTurn(outcomes, isSilent));
  }

  /** By halves, since a chain of 1,000 outcomes would nest too deep. */
  private permitFirst(outcomes: Outcomes): Sql {
    const areSilent = (some: Outcomes) => () => this.areSilent(some, ['permit', 'deny']);
    if (!outcomes.some((outcome) => mayVote(outcome, ['permit']))) return false;
    if (outcomes.length === 1) {
      const [outcome] = outcomes;
      const byOwnEffect = () => outcome.effect === 'permit' && areSilent(outcome.children)();
      return this.holdsAnd(outcome, () => inOrder(any, () => this.permitFirst(outcome.children), byOwnEffect));
    }
    const [earlier, later] = [outcomes.slice(0, outcomes.length >> 1), outcomes.slice(outcomes.length >> 1)];
    const byLater = () => inOrder(all, areSilent(earlier), () => this.permitFirst(later));
    return inOrder(any, () => this.permitFirst(earlier), byLater);
  }
}
