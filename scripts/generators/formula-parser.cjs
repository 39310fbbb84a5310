// Turns the formula grammar into a parser, so that peggy is not needed at run time.
const { readFileSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const peggy = require('peggy');

const folder = path.join(__dirname, '../../src/core/formula/syntax');
const grammar = readFileSync(path.join(folder, 'grammar.peggy'), 'utf8');
const source = peggy.generate(grammar, { output: 'source', format: 'es', grammarSource: 'grammar.peggy' });
writeFileSync(path.join(folder, 'parser.generated.ts'), `// @ts-nocheck\n${source}`);
