// Another server on the same database, driven by messages. It uses the built package.
const { DataTypes, Model, Sequelize } = require('sequelize');
const { hasRules, migrate } = require('sequelize-rules');

const [url, tableName, maxStaleMs] = process.argv.slice(2);
const sequelize = new Sequelize(url, { logging: false });

class Order extends hasRules(Model, { attributes: { total: { type: 'decimal' } }, maxStaleMs: Number(maxStaleMs) }) {}
Order.init({ code: DataTypes.STRING }, { sequelize, tableName });

const ruleSetOf = (id) => Order.build({ id }, { isNewRecord: false }).ruleSet;

const commands = {
  connect: () => sequelize.authenticate(),
  migrate: () => migrate(sequelize),
  amount: async (id) => (await ruleSetOf(id).get()).definition.when?.rhs ?? null,
  find: async (total) => (await Order.findByRules({ total }, { order: ['id'] })).map(({ id }) => id),
  /** Dies as it is about to send the first statement that holds `text`. */
  setAndDie(id, definition, text) {
    sequelize.options.logging = (sql) => sql.includes(text) && process.kill(process.pid, 'SIGKILL');
    return ruleSetOf(id).set(definition);
  },
};

process.on('message', ([command, ...args]) =>
  commands[command](...args).then(
    (result) => process.send({ result }),
    (error) => process.send({ error: error.stack }),
  ),
);
process.on('disconnect', () => sequelize.close());
