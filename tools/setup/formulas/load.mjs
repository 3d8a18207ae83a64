// Loads the libraries' formulas with their operators turned into calls, since JavaScript cannot overload them.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';
import ts from 'typescript';
import { ROOT } from '../shell.mjs';
import { BINARY, OPERATORS, SCOPE } from './operators.mjs';

const { factory, SyntaxKind } = ts;

/** @type {(name: keyof typeof OPERATORS, ...operands: ts.Expression[]) => ts.Expression} */
const call = (name, ...operands) =>
  factory.createCallExpression(factory.createIdentifier(`OPERATORS.${name}`), [], operands);

/** @param {ts.Expression} value */
const later = (value) =>
  factory.createArrowFunction([], undefined, [], undefined, undefined, value);

/** @param {ts.Node} node */
function rewritten(node) {
  if (ts.isConditionalExpression(node))
    return call('choose', node.condition, later(node.whenTrue), later(node.whenFalse));
  if (ts.isIfStatement(node))
    return factory.createIfStatement(
      call('known', node.expression),
      node.thenStatement,
      node.elseStatement,
    );
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
    return call('not', node.operand);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken)
    return call('negate', node.operand);
  if (!ts.isBinaryExpression(node)) return node;
  const sign = ts.tokenToString(node.operatorToken.kind) ?? '';
  if (sign === '&&' || sign === '||')
    return call(sign === '&&' ? 'and' : 'or', node.left, later(node.right));
  return sign in BINARY
    ? call('binary', factory.createStringLiteral(sign), node.left, node.right)
    : node;
}

/** A formula neither waits nor yields, and neither could be put off in a callback. @param {ts.Node} node */
const pauses = (node) =>
  ('asteriskToken' in node && node.asteriskToken) ||
  (ts.canHaveModifiers(node) &&
    ts.getModifiers(node)?.some(({ kind }) => kind === SyntaxKind.AsyncKeyword));

/** @type {ts.TransformerFactory<ts.SourceFile>} */
const rewriting = (context) => (file) => {
  /** @type {(node: ts.Node) => ts.Node} */
  const visit = (node) =>
    pauses(node) ? node : rewritten(ts.visitEachChild(node, visit, context));
  return ts.visitEachChild(file, visit, context);
};

const formulaFiles = () =>
  readdirSync(join(ROOT, 'libs'), { recursive: true, encoding: 'utf8' })
    .filter((file) => basename(file) === 'formulas.ts')
    .sort()
    .map((file) => join(ROOT, 'libs', file));

/** Every export of every library's `formulas.ts`, with its name. @returns {Promise<[string, Function][]>} */
export async function loadFormulas() {
  const files = formulaFiles().map((file) => JSON.stringify(file));
  const imports = files.map((file, i) => `import * as m${i} from ${file};`).join('');
  const { outputFiles } = await build({
    stdin: {
      contents: `${imports} found.push(${files.map((_, i) => `...Object.entries(m${i})`).join()});`,
      resolveDir: ROOT,
    },
    absWorkingDir: ROOT,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(join(ROOT, 'package.json'))) },
    write: false,
  });
  const { outputText } = ts.transpileModule(outputFiles[0].text, {
    compilerOptions: { target: ts.ScriptTarget.ESNext },
    transformers: { before: [rewriting] },
  });
  /** @type {[string, Function][]} */
  const found = [];
  const scope = { ...SCOPE, OPERATORS, found, require: createRequire(import.meta.url) };
  compileFunction(outputText, Object.keys(scope))(...Object.values(scope));
  return found;
}
