// The application whose rules are in fixtures/format-1.json. Neither may ever change.
const { DataTypes, Model } = require('sequelize');

const attributes = {
  email: {},
  tier: { values: ['silver', 'gold'] },
  total: { type: 'decimal' },
  limit: { type: 'integer' },
  placedAt: { type: 'datetime' },
  vip: { type: 'boolean' },
  items: { type: 'collection', attributes: { price: { type: 'decimal' } } },
};

exports.declare = async ({ hasRules, ruleBook }, sequelize) => {
  const outcome = { type: 'object', attributes: { percent: { type: 'decimal' }, label: {} } };
  class Promotion extends hasRules(Model, { attributes, outcome }) {}
  class Offer extends hasRules(Model, { attributes }) {}
  const key = (type) => ({ type, primaryKey: true });
  await Promotion.init({}, { sequelize, tableName: 'promotions' }).sync();
  await Offer.init(
    { shop: key(DataTypes.INTEGER), code: key(DataTypes.STRING) },
    { sequelize, tableName: 'offers' },
  ).sync();
  return { Promotion, Offer, book: ruleBook(sequelize, 'orders', { attributes, uses: ['run', 'authorize'] }) };
};
