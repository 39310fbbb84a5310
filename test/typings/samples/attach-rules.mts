import { DataTypes, type InferAttributes, Model, type Sequelize } from 'sequelize';
import { attachRules } from 'sequelize-rules';

declare const sequelize: Sequelize;

class Plain extends Model<InferAttributes<Plain>> {
  declare title: string;
}
const Banner = attachRules(Plain, { attributes: { age: { type: 'integer' } }, outcome: { type: 'boolean' } });
const banner = await Banner.create({ title: 'Sale' });

typeOf(banner.title).is<string>();
typeOf(await banner.rulesPass({ age: 30 })).is<boolean>();
typeOf(await banner.ruleSet.decide({ age: 30 })).is<boolean | null>();
await new Banner({ title: 'Sale' }).rulesPass({ age: 30 });
for (const found of await Banner.findByRules({ age: 30 })) await found.rulesPass({ age: found.title.length });

// @ts-expect-error: a misspelt key
await banner.rulesPass({ aeg: 30 });
// @ts-expect-error: a mistyped fact
await Banner.findByRules({ age: false });
// @ts-expect-error: the model's own columns are still checked
await Banner.create({ titel: 'Sale' });

const Defined = attachRules(sequelize.define('Defined', { title: DataTypes.STRING }), { attributes: { plan: {} } });
await (await Defined.findOne())?.rulesPass({ plan: 'team' });
// @ts-expect-error: a misspelt key
await (await Defined.findOne())?.rulesPass({ plna: 'team' });
// @ts-expect-error: not a model
attachRules(Date, { attributes: {} });
