import type { IconName } from '../../common/icon';
import type {
  ChoiceSchema,
  EvaluatorSchema,
  FormSchema,
  ParameterSchema,
  Schema,
  SchemaType,
} from '../../common/schema';
import { capitalize } from '../../common/wording';
import type { Option } from '../controls/option-list';

/** The parameters in reach at one place in the tree, nearest first. */
export type Scope = readonly { title: string; parameters: ParameterSchema[] }[];

/** What an input needs to know of the value that it takes. */
export interface ValueKind {
  type: ParameterSchema['type'];
  choices?: readonly ChoiceSchema[];
}

export const rootScope = ({ attributes, constants }: Schema): Scope => [
  { title: 'Attributes', parameters: attributes },
  { title: 'Always available', parameters: constants },
];

export const enter = (scope: Scope, owner: ParameterSchema | undefined): Scope =>
  owner?.attributes ? [{ title: `Each of ${owner.name}`, parameters: owner.attributes }, ...scope] : scope;

export const findParameter = (scope: Scope, key: string | undefined): ParameterSchema | undefined =>
  scope.flatMap(({ parameters }) => parameters).find((parameter) => parameter.key === key);

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const FIXED_CHOICES: Partial<Record<ValueKind['type'], ChoiceSchema[]>> = {
  weekday: WEEKDAYS.map((day) => ({ value: day, label: day })),
  boolean: [
    { value: 'true', label: 'true' },
    { value: 'false', label: 'false' },
  ],
};

export const kindOfType = (type: ValueKind['type']): ValueKind => ({ type, choices: FIXED_CHOICES[type] });

export const kindOf = ({ type, choices }: ParameterSchema, schema: Schema): ValueKind =>
  choices === undefined ? kindOfType(type) : { type, choices: schema.choices[choices] };

/** Types that look alike can be compared with each other. */
const TYPE_ICONS: Record<ValueKind['type'], IconName> = {
  string: 'text',
  weekday: 'text',
  regexp: 'search',
  integer: 'number',
  float: 'number',
  decimal: 'number',
  boolean: 'toggle',
  date: 'calendar',
  datetime: 'calendar',
  time: 'clock',
  collection: 'table',
  object: 'table',
};

export const areComparable = (a: ValueKind['type'], b: ValueKind['type']): boolean => TYPE_ICONS[a] === TYPE_ICONS[b];

export const isMoment = (type: ValueKind['type']): boolean => areComparable(type, 'date');

function iconOf({ type, list, choices }: ParameterSchema): IconName {
  if (list && type !== 'collection') return 'list';
  return choices === undefined && type !== 'weekday' ? TYPE_ICONS[type] : 'choice';
}

/** Leaves out a parameter that a nearer one of the same key hides. */
export function parameterOptions(scope: Scope, fits: (parameter: ParameterSchema) => boolean = () => true): Option[] {
  const seen = new Set<string>();
  return scope.flatMap(({ title, parameters }) =>
    parameters
      .filter((parameter) => !seen.has(parameter.key) && seen.add(parameter.key) && fits(parameter))
      .map((one) => ({ value: one.key, label: capitalize(one.name), icon: iconOf(one), section: title })),
  );
}

const declaredType = ({ type }: ParameterSchema) =>
  (type === 'weekday' ? 'string' : type) as Exclude<SchemaType, 'weekday'>;

/** Undefined when the evaluator does not suit this left side. */
export function formFor(evaluator: EvaluatorSchema | undefined, lhs: ParameterSchema): FormSchema | undefined {
  const form = lhs.list ? evaluator?.list : evaluator?.single;
  return form?.types.includes(declaredType(lhs)) ? form : undefined;
}

export const evaluatorName = (evaluator: EvaluatorSchema, lhs: ParameterSchema): string =>
  evaluator.nameByType?.[declaredType(lhs)] ?? evaluator.name;
