import { compileRules } from 'sequelize-rules/core';
import { thrownBy } from './errors';

export const rule = (lhs, evaluator, rhs = undefined, more = {}) => ({ lhs, evaluator, rhs, ...more });

/** True, false or 'error', which `pass` alone cannot tell from false. */
export function verdict(attributes, condition, facts, options = undefined) {
  const [passes, oppositePasses] = [condition, { not: condition }].map((when) =>
    compileRules(when, { attributes }).pass(facts, options),
  );
  return passes || (oppositePasses ? false : 'error');
}

/** The issues of a definition that must be refused, each as "path: message". */
export function refusal(definition, options) {
  const error = thrownBy(() => compileRules(definition, options));
  expect(error.code).toBe('INVALID_RULES');
  return error.issues.map(({ path, message }) => `${path}: ${message}`);
}
