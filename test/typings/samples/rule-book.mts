import type { Sequelize } from 'sequelize';
import { ruleBook } from 'sequelize-rules';

declare const sequelize: Sequelize;

const vehicles = ruleBook(sequelize, 'vehicle', {
  attributes: { 'subject.role': {}, 'resource.doors': { type: 'integer' } },
  uses: ['authorize'],
  names: ['read', 'update'],
});

await vehicles.ruleSet('update', { tenant: 7 }).assertAuthorized({ subject: { role: 'a' }, resource: { doors: 4 } });
typeOf(await vehicles.names({ tenant: 'north' })).is<('read' | 'update')[]>();

// @ts-expect-error: not one of its names
vehicles.ruleSet('updaet');
// @ts-expect-error: a misspelt tenant
vehicles.ruleSet('read', { tennant: 7 });
// @ts-expect-error: a tenant cannot be null
vehicles.ruleSet('read', { tenant: null });
// @ts-expect-error: a misspelt key
await vehicles.ruleSet('read').authorize({ subject: { rol: 'a' } });
// @ts-expect-error: an unknown use
ruleBook(sequelize, 'other', { attributes: {}, uses: ['authorise'] });

const fees = ruleBook(sequelize, 'fee', { attributes: {}, outcome: { type: 'decimal' } });
typeOf(await fees.ruleSet('any name').decide()).is<number | null>();
