// Turns `statement; // => value` and `statement; // => throws CODE` into calls of `claims.mjs`.
// The comment may also start on the next line, and go on over further `//` lines that are indented or close a bracket.
import ts from 'typescript';

const CLAIM = /^\s*\/\/ =>(.*(?:\n *\/\/(?: {2}| [\]})]).*)*)/;

function rewrite(statement, claim, line) {
  const text = statement.getText();
  const thrown = /^\s*throws (\w+)\s*$/.exec(claim)?.[1];
  if (thrown)
    return `try { ${text} __claims.threw(${line}, '${thrown}'); } catch (error) { __claims.threw(${line}, '${thrown}', error); }`;
  if (ts.isExpressionStatement(statement))
    return `__claims.equal(${line}, ${statement.expression.getText()}, ${claim});`;
  return `${text} __claims.equal(${line}, ${statement.declarationList.declarations[0].name.getText()}, ${claim});`;
}

const lineCount = (text) => text.split('\n').length;

/** The code with its claims asserted, every statement still on its line. It ends by checking that each claim was met. */
export function withAssertions(code) {
  const source = ts.createSourceFile('example.mts', code, ts.ScriptTarget.Latest, true);
  let result = '';
  let done = 0;

  function visit(node) {
    const found = (ts.isExpressionStatement(node) || ts.isVariableStatement(node)) && CLAIM.exec(code.slice(node.end));
    if (!found) return ts.forEachChild(node, visit);
    const end = node.end + found[0].length;
    const line = lineCount(code.slice(0, end - found[1].length));
    const asserted = rewrite(node, found[1].replace(/\n *\/\//g, ' '), line);
    const padding = '\n'.repeat(lineCount(code.slice(node.getStart(), end)) - lineCount(asserted));
    result += code.slice(done, node.getStart()) + asserted + padding;
    done = end;
  }
  visit(source);

  const claimed = code.split('\n').flatMap((text, index) => (text.includes('// =>') ? [index + 1] : []));
  return `${result}${code.slice(done)}\n__claims.finish([${claimed}]);`;
}
