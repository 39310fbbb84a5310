export { diffDefinitions } from './core/diff';
export {
  type ConditionOrReason,
  conditionToFormula,
  type FormulaOrReason,
  formulaToCondition,
} from './core/formula/convert';
export { type FormulaFunction, formulaFunctions } from './core/formula/functions/registry';
export { readDefinition, writeDefinition } from './formats/one-definition';
export { FILE_LIMITS } from './formats/syntax/limits';
export { isRuleSet, ownerOf } from './sequelize/handle';
export type { Owner } from './sequelize/owner';
export { countMatching, eachMatching } from './sequelize/query';
export { type Source, sourceOf } from './sequelize/sources';
export type { BookSource } from './sequelize/sources/book-source';
export type { ModelSource } from './sequelize/sources/model-source';
export { storedSets } from './sequelize/stored-sets';
