import { ruleBook } from 'sequelize-rules';

let count = 0;

/** A synced model with these rows, whose ids count from 1. Its name is not its table's. */
export async function target({ sequelize }, columns, rows = [], options = {}) {
  const model = sequelize.define(`Target${++count}`, columns, {
    tableName: `targets_${count}`,
    underscored: true,
    ...options,
  });
  await model.sync();
  await model.bulkCreate(rows);
  return model;
}

export async function saved({ sequelize }, attributes, definition, options = {}) {
  const ruleSet = ruleBook(sequelize, `segment_${++count}`, { attributes, ...options }).ruleSet('main');
  await ruleSet.set(definition);
  return ruleSet;
}

export const idsOf = (rows) => rows.map(({ id }) => id);

export async function collect(rows) {
  const all = [];
  for await (const row of rows) all.push(row);
  return all;
}

/** The ids that `findEach` gives, once `count` is seen to agree. */
export async function found(ruleSet, model, options = {}) {
  const ids = idsOf(await collect(ruleSet.findEach(model, options)));
  expect(await ruleSet.count(model, options)).toBe(ids.length);
  return ids;
}

/** The ids that `toWhere` selects, once the other two methods are seen to agree. */
export async function selected(ruleSet, model, options = {}) {
  const where = await ruleSet.toWhere(model, options);
  const ids = idsOf(await model.findAll({ where })).sort((a, b) => a - b);
  expect(await found(ruleSet, model, options)).toEqual(ids);
  return ids;
}
