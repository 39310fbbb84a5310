import { literal, Op, type WhereOptions } from 'sequelize';
import { isPlainObject } from '../core/values';

/** A `where` with more SQL. That goes under a key of its own, since an `Op.and` would replace the scope's. */
export function withCondition(where: WhereOptions | undefined, condition: string): WhereOptions {
  const given = where === undefined || where === null || isPlainObject(where) ? where : { [Op.and]: [where] };
  return { ...given, sequelizeRulesKeys: literal(condition) };
}
