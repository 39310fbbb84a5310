import { readerOf } from './reading';

const { read, expectRefusal } = readerOf('all.yaml', undefined, { attributes: {} });
const bundle = (entry, head = 'source: shelves') => `${head}\nruleSets:\n  - ${entry}`;

test('an address is read as text, whatever it looks like', () => {
  const record = read(
    bundle('{ record: { code: 007, floor: 1.10 }, definition: {} }', 'formatVersion: 1.0\nkey: [code, floor]'),
  );
  expect(record.address).toEqual({ record: { code: '007', floor: '1.10' } });
  expect(read(bundle('{ name: NO, tenant: 9007199254740993, definition: {} }'))).toMatchObject({
    source: 'shelves',
    address: { name: 'NO', tenant: '9007199254740993' },
    line: 3,
  });
});

test.each([
  ['a later format', bundle('{}', 'formatVersion: 2\nnewField: 1'), 1, 'Upgrade'],
  ['an unknown field', bundle('{}', 'sorce: a'), 1, '"source"'],
  ['no list', 'source: shelves', 1, '"ruleSets"'],
  ['no address', bundle('{ definition: {} }'), 3, 'either a record'],
  ['two addresses', bundle('{ record: { a: 1 }, name: a, definition: {} }'), 3, 'either a record'],
  ['an empty record', bundle('{ record: {}, definition: {} }'), 3, 'must name a column'],
  ['a null key', bundle('{ record: { code: ~ }, definition: {} }'), 3, 'not nothing'],
  ['half of a key', bundle('{ record: { a: 1 }, definition: {} }', 'key: [a, b]'), 3, '"b"'],
  ['a null tenant', bundle('{ name: a, tenant: ~, definition: {} }'), 3, 'not nothing'],
  ['no definition', bundle('{ name: a }'), 3, '"definition"'],
  ['a definition with nothing under it', bundle('name: a\n    definition:'), 4, 'must be an object'],
])('refuses %s', (_name, text, line, cause) => expectRefusal(text, line, cause));
