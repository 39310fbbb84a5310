export {
  type ConditionOrReason,
  conditionToFormula,
  type FormulaOrReason,
  formulaToCondition,
} from './core/formula/convert';
export { type FormulaFunction, formulaFunctions } from './core/formula/functions/registry';
export { readDefinition, writeDefinition } from './formats/one-definition';
export { FILE_LIMITS } from './formats/syntax/limits';
