import type { Attribute } from '../attributes/attribute';
import type { RuleCondition } from '../definition';
import { misconfigured } from '../errors';
import { readAttribute, readParameter } from '../evaluation/facts';
import { Fault, fail, nameOf } from '../evaluation/faults';
import type { Frame, Test, Verdict } from '../evaluation/frame';
import { nullOrFault, readValue } from '../evaluation/values';
import type { Form } from '../evaluators/evaluator';
import { EVALUATORS } from '../evaluators/registry';
import { UTC } from '../time/zone';
import type { ValueType } from '../types/value-type';
import { isThenable } from '../values';
import { messageOf } from '../wording';
import { compileOperand, fixedOperand, hasFixedOperand } from './operand';
import type { RuleNode } from './tree';

const NO_ITEMS: readonly unknown[] = [];

/** One of the object's own single values, which no zone affects, against a fixed value. Most rules are. */
export function isPlainRule(node: RuleNode): boolean {
  const { parameter, distance } = node.lhs;
  const family = node.type?.family;
  return (
    parameter.kind === 'attribute' &&
    distance === 0 &&
    !parameter.list &&
    (family === 'text' || family === 'number' || family === 'boolean') &&
    !node.evaluator.custom &&
    hasFixedOperand(node)
  );
}

/** Compiles a rule that has no `where`. */
export function compileRule(node: RuleNode): Test {
  if (!isPlainRule(node)) return anyRule(node);
  const make = node.evaluator.negates ? plainOpposite : plainRule;
  return make(
    node.lhs.parameter as Attribute,
    node.type as ValueType,
    node.form.test,
    fixedOperand(node),
    node.condition,
  );
}

// These two keep as little as they can: a process may hold millions of them.

function plainRule(lhs: Attribute, type: ValueType, test: Form['test'], rhs: unknown, condition: RuleCondition): Test {
  return (frame) => {
    const fact = readAttribute(frame, lhs);
    const value = type.readFact(fact, UTC);
    return value === undefined ? withoutValue(frame, condition, type, fact) : test(value, rhs, type, UTC);
  };
}

function plainOpposite(
  lhs: Attribute,
  type: ValueType,
  test: Form['test'],
  rhs: unknown,
  condition: RuleCondition,
): Test {
  return (frame) => {
    const fact = readAttribute(frame, lhs);
    const value = type.readFact(fact, UTC);
    return value === undefined ? withoutValue(frame, condition, type, fact) : !test(value, rhs, type, UTC);
  };
}

function withoutValue(frame: Frame, condition: RuleCondition, type: ValueType, fact: unknown): Verdict {
  const { ifNull = false, negates } = EVALUATORS.get(condition.evaluator) ?? {};
  const fault = nullOrFault(frame.evaluation, condition.lhs, fact, type.noun, ifNull);
  return fault ? fail(frame, condition, fault) : ifNull !== Boolean(negates);
}

function anyRule(node: RuleNode): Test {
  const { condition, evaluator, form, type, zone: writtenZone } = node;
  const { parameter, distance } = node.lhs;
  const { ifNull = false, custom } = evaluator;
  const opposite = Boolean(evaluator.negates);
  const operand = compileOperand(node);
  return (frame) => {
    const zone = writtenZone ?? frame.evaluation.settings.zone;
    const fact = readParameter(frame, parameter, distance, zone);
    const value = readValue(frame.evaluation, parameter, type, fact, zone, ifNull);
    if (value instanceof Fault) return fail(frame, condition, value);
    const right = operand(frame, zone);
    if (right instanceof Fault) return fail(frame, condition, right);
    if (value === null && ifNull) return !opposite;
    const left = value ?? (parameter.list ? NO_ITEMS : null);
    if (left === null || right === null) return opposite;
    if (custom) return guarded(frame, condition, () => form.test(left, right, type as ValueType, zone));
    return form.test(left, right, type as ValueType, zone) !== opposite;
  };
}

/** Runs the application's own test. */
function guarded(frame: Frame, condition: RuleCondition, test: () => unknown): Verdict {
  let result: unknown;
  try {
    result = test();
  } catch (cause) {
    return fail(frame, condition, new Fault(`its evaluator threw: ${messageOf(cause)}`, cause));
  }
  if (!isThenable(result)) return Boolean(result);
  Promise.resolve(result).catch(() => {});
  throw misconfigured(
    `${nameOf(condition)} has an async evaluator. Make its test synchronous, and wait in a lazy fact.`,
  );
}
