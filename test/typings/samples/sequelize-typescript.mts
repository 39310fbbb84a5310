import { hasRules } from 'sequelize-rules';
import { Column, DataType, Model, Sequelize, Table } from 'sequelize-typescript';

@Table
class Promotion extends hasRules(Model, {
  attributes: { total: { type: 'decimal' }, 'customer.country': {} },
  outcome: { type: 'object', attributes: { percent: { type: 'integer' } } },
}) {
  @Column(DataType.STRING) declare title: string;
}

new Sequelize({ dialect: 'sqlite', models: [Promotion] });
const promotion = await Promotion.create({ title: 'Spring' });

typeOf(await promotion.rulesPass({ total: 5, customer: { country: 'DE' } })).is<boolean>();
typeOf((await promotion.ruleSet.decide({}))?.percent).is<number | null | undefined>();
typeOf(await Promotion.findByRules({ total: 5 })).is<Promotion[]>();
await promotion.$get('title');

// @ts-expect-error: a misspelt key
await promotion.rulesPass({ customer: { county: 'DE' } });
// @ts-expect-error: a mistyped fact
await promotion.rulesPass({ total: [5] });
// @ts-expect-error: a wrong builder call
await promotion.ruleSet.set((rule) => rule.attr('customer.country').isTrue());
