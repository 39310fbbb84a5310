export * from './core';
export type { Change } from './core/diff';
export type { ExportFormat, ImportFormat } from './formats/format';
export {
  attachRules,
  type HasRulesOptions,
  hasRules,
  type RulesInstance,
  type RulesStatic,
  type WithRules,
} from './sequelize/has-rules';
export { checkRules, clearRulesCache, type RulesFinding, sweepOrphans } from './sequelize/housekeeping';
export { type Migrated, type MigrateOptions, migrate } from './sequelize/migrate';
export type { FindEachOptions, ToWhereOptions } from './sequelize/query/options';
export { type RuleBookOptions, ruleBook } from './sequelize/rule-book';
export type {
  HistoryOptions,
  RuleBook,
  RuleSet,
  RuleSetAskOptions,
  SavedRule,
  StoredRules,
  WriteOptions,
} from './sequelize/rule-set';
export type { RulesSource } from './sequelize/sources';
export type { BookEntry, Tenant } from './sequelize/sources/book-source';
export type { CallOptions } from './sequelize/sources/source';
export type { RuleSetVersion } from './sequelize/store/versions';
export { type ExportOptions, exportRules } from './sequelize/transfer/export-rules';
export type { ImportInput, RulesFile } from './sequelize/transfer/files';
export {
  type ImportedRuleSet,
  type ImportOptions,
  type ImportResult,
  importRules,
} from './sequelize/transfer/import-rules';
