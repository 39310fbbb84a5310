import type { ModelAttributeColumnOptions } from 'sequelize';
import type { Dialect } from '../../sql/dialects/dialect';
import type { Member, Storage } from '../../sql/table';

/** One of Sequelize's `DataTypes`, as far as it is read here. A model may also give a type as SQL text. */
interface DataType {
  readonly key: string;
  readonly values?: readonly string[];
  /** Of an array's members. */
  readonly type?: DataType;
  readonly _binary?: boolean;
  readonly _length?: number;
  readonly _precision?: number;
}

/** By Sequelize's key or by name in SQL. The first that matches counts. */
const STORAGES: readonly (readonly [RegExp, Storage])[] = [
  [/^(?:BOOL(?:EAN)?|TINYINT\(1\))$/, 'boolean'],
  [/^(?:STRING|N?VARCHAR|CHARACTER VARYING|(?:TINY|MEDIUM|LONG)?TEXT)\b/, 'text'],
  [/^(?:CHAR(?:ACTER)?|CITEXT|INET|CIDR|MACADDR|TSVECTOR)\b/, 'label'],
  [/^ENUM\b/, 'enum'],
  [/^UUID$/, 'uuid'],
  [/^(?:(?:TINY|SMALL|MEDIUM|BIG)?(?:INT|SERIAL)|INTEGER)\b/, 'integer'],
  [/^(?:DECIMAL|NUMERIC)\b/, 'decimal'],
  [/^(?:DOUBLE|FLOAT|REAL)\b/, 'double'],
  [/^DATEONLY$/, 'date'],
  [/^(?:DATETIME|TIMESTAMP(?:TZ)?)\b/, 'instant'],
  [/^TIME(?:\(\d\))?$/, 'time'],
  [/^JSON$/, 'json'],
  [/^JSONB$/, 'jsonb'],
  [/^(?:BLOB|BYTEA)\b/, 'opaque'],
];

function nameOf(type: DataType | string): string {
  // Sequelize's DATE is an instant, and SQL's is a day.
  if (typeof type !== 'string') return type.key === 'DATE' ? 'DATETIME' : String(type.key);
  return type
    .trim()
    .toUpperCase()
    .replace(/^DATE$/, 'DATEONLY');
}

function storageOf(type: DataType | string, dialect: Dialect['name']): Storage | undefined {
  const name = nameOf(type);
  const { _binary, _length } = type as DataType;
  if (_binary && dialect === 'postgres') return 'opaque';
  // With no zone, PostgreSQL's driver reads it in the process's own, and SQLite's leaves it as text.
  if (/^TIMESTAMP(?!TZ|.*WITH TIME ZONE)/.test(name) && dialect !== 'mariadb')
    return dialect === 'sqlite' ? 'label' : undefined;
  const bits = Number(_length || (/\((\d+)/.exec(name)?.[1] ?? (dialect === 'postgres' ? 53 : 24)));
  if (name.startsWith('FLOAT') ? bits <= 24 : name === 'REAL' && dialect === 'postgres') return 'single';
  return STORAGES.find(([pattern]) => pattern.test(name))?.[1];
}

/** `field` is the column's name, quoted. */
export function describeColumn(
  attribute: ModelAttributeColumnOptions,
  field: string,
  dialect: Dialect['name'],
): Member {
  const declared = attribute.type as unknown as DataType | string;
  const name = nameOf(declared);
  const isArray = name === 'ARRAY' || name.endsWith('[]');
  const members = (declared as DataType).type ?? name.slice(0, -2);
  const type = isArray ? members : declared;
  const storage = storageOf(type, dialect);
  if (!storage) {
    return { kind: 'computed', reason: name === 'VIRTUAL' ? 'is virtual' : `is a ${name}, which has no translation` };
  }
  const labels = (type as DataType).values ?? attribute.values;
  const accepts = (text: string) =>
    storage === 'enum' ? !!labels?.includes(text) : /^C(?:HAR|ITEXT)/.test(nameOf(type));
  return { kind: 'column', field, storage, isArray, digits: (type as DataType)._precision, accepts };
}
