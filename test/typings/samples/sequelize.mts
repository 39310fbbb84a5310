import {
  type CreationOptional,
  DataTypes,
  type InferAttributes,
  type InferCreationAttributes,
  Model,
  type Sequelize,
} from 'sequelize';
import { hasRules, Rule, type RuleSet } from 'sequelize-rules';

declare const sequelize: Sequelize;

const attributes = { customerEmail: { name: 'customer email address' }, total: { type: 'decimal' } } as const;

class Order extends hasRules(Model, { attributes, outcome: { type: 'decimal' } })<
  InferAttributes<Order>,
  InferCreationAttributes<Order>
> {
  declare id: CreationOptional<number>;
  declare title: string;
}
// What the mixin adds is no column, so init and create do not ask for it.
Order.init({ id: { type: DataTypes.INTEGER, primaryKey: true }, title: DataTypes.STRING }, { sequelize });
const order = await Order.create({ title: 'First' });

typeOf(await order.rulesPass({ customerEmail: 'a', total: async () => 5 }, { transaction: null })).is<boolean>();
typeOf(await order.ruleSet.decide({ total: 5 })).is<number | null>();
typeOf((await order.ruleSet.load()).decide({ total: 5 })).is<number | null>();
typeOf(await Order.findByRules({ total: 5 }, { where: { title: 'First' }, limit: 1 })).is<Order[]>();
await order.ruleSet.set((rule) => rule.attr('total').greaterThan(5), { by: 'import' });
await order.ruleSet.addRule(new Rule({ ruleSet: order.ruleSet, lhs: 'total', evaluator: 'nil' }));
export const handle: RuleSet<typeof attributes> = order.ruleSet;

// @ts-expect-error: a misspelt key
await order.rulesPass({ customerEmial: 'a' });
// @ts-expect-error: a mistyped fact
await order.rulesPass({ total: new Date() });
// @ts-expect-error: a column is no fact
await order.ruleSet.explain({ title: 'First' });
// @ts-expect-error: a wrong builder call
await order.ruleSet.set((rule) => rule.attr('total').endsWith('9'));
// @ts-expect-error: a misspelt key
await Order.findByRules({ totl: 5 });
// @ts-expect-error: a misspelt column
await Order.findByRules({}, { where: { titel: 'First' } });
// @ts-expect-error: the model's own columns are still checked
await Order.create({ titel: 'First' });

const Extended = Order.hasRuleAttributes({ vip: { type: 'boolean' } });
await (await Extended.create({ title: 'Second' })).rulesPass({ vip: true, total: 5 });
// @ts-expect-error: a mistyped fact
await (await Extended.create({ title: 'Second' })).rulesPass({ vip: 'yes' });

class Coupon extends hasRules(Model, {
  attributes: { minimum: { type: 'decimal', from: (coupon: { minimum: string }) => coupon.minimum } },
})<InferAttributes<Coupon>> {
  declare minimum: string;
}
await new Coupon().rulesPass();
