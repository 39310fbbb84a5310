// What a file says, before anything is made of it. Every format is read into this tree.

export interface Position {
  /** Undefined for text that was given no name. */
  readonly file: string | undefined;
  readonly line: number;
}

export interface Scalar extends Position {
  readonly kind: 'scalar';
  readonly text: string;
  /** `bare` is YAML without quotes, whose meaning depends on where it stands. `number` is a JSON number. */
  readonly style: 'quoted' | 'bare' | 'number';
}

export interface List extends Position {
  readonly kind: 'list';
  readonly items: readonly Written[];
}

export interface Mapping extends Position {
  readonly kind: 'mapping';
  readonly fields: ReadonlyMap<string, Written>;
}

export type Written = Scalar | List | Mapping;

export const scalar = ({ file, line }: Position, text: string, style: Scalar['style'] = 'quoted'): Scalar => ({
  kind: 'scalar',
  file,
  line,
  text,
  style,
});

export const list = ({ file, line }: Position, items: readonly Written[]): List => ({
  kind: 'list',
  file,
  line,
  items,
});

type Entries = ReadonlyMap<string, Written> | Record<string, Written | undefined>;

export function mapping({ file, line }: Position, entries: Entries): Mapping {
  const fields = entries instanceof Map ? entries : new Map(Object.entries(entries).filter(([, value]) => value));
  return { kind: 'mapping', file, line, fields };
}

export const isNull = (written: Written): boolean =>
  written.kind === 'scalar' && written.style === 'bare' && /^(?:|~|null|Null|NULL)$/.test(written.text);

/** The deepest part that a path such as `when.all[1].rhs` reaches. */
export function locate(root: Written, path: string): Written {
  if (root.kind === 'list') {
    const [step, index] = /^\[(\d+)\]\.?/.exec(path) ?? [];
    const item = root.items[Number(index)];
    return step && item ? locate(item, path.slice(step.length)) : root;
  }
  if (root.kind === 'scalar') return root;
  // A key may itself hold dots, so the longest one that fits is meant.
  for (let end = path.length; end > 0; end--) {
    const field = (end === path.length || '.['.includes(path[end])) && root.fields.get(path.slice(0, end));
    if (field) return locate(field, path.slice(path[end] === '.' ? end + 1 : end));
  }
  return root;
}
