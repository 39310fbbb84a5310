export { type ConstantContext, type ConstantSpec, defineConstant } from './attributes/constants';
export type { RulesOptions } from './attributes/declaration';
export type { AttributeMap, AttributeSpec, ChoiceSpec, Facts, OutcomeSpec, ResultOf } from './attributes/spec';
export { type CompiledRules, compileRules } from './compiled-rules';
export { type DefinitionInput, type KnownConstants, type RuleBuilder, ruleBuilder } from './conditions/builder';
export type { ConditionResult, ExplainedCondition } from './conditions/explain';
export type {
  ActionCall,
  Condition,
  Definition,
  Effect,
  Json,
  Outcome,
  Raw,
  RuleCondition,
  Strategy,
  Use,
  Value,
} from './definition';
export { type ErrorCode, type Issue, RulesError } from './errors';
export { defineEvaluator, type EvaluatorSpec } from './evaluators/custom';
export type { SqlContext } from './evaluators/evaluator';
export type { ExplainedOutcome, Explanation } from './explain-definition';
export { evaluateFormula, type FormulaOptions } from './formula/evaluate';
export { defineFunction, type FunctionSpec, type FunctionType } from './formula/functions/custom';
export type { FormulaPart } from './formula/run/parts';
export { RuleIndex } from './matching/rule-index';
export { type Action, defineAction } from './outcomes/actions';
export type { Authorization, Decision } from './outcomes/authorize';
export type { RunResult } from './outcomes/run';
export { Rule, type RuleFields, type RuleInit } from './rule';
export { type AskOptions, configure, type Settings } from './settings';
export type { JsValue, TypeKey } from './types/value-type';
