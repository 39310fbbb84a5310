import { literal, Op, type WhereOptions } from 'sequelize';
import { isPlainObject } from '../core/values';

let keyCount = 0;

/**
 * A `where` with more SQL. That goes under a key that nothing else has: Sequelize merges by key, so an `Op.and` would
 * replace the scope's, and a fixed name would replace another rule set's.
 */
export function withCondition(where: WhereOptions | undefined, condition: string): WhereOptions {
  const given = where === undefined || where === null || isPlainObject(where) ? where : { [Op.and]: [where] };
  return { ...given, [`sequelizeRules${keyCount++}`]: literal(condition) };
}
