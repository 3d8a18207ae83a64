// Loads the libraries' formulas with their operators turned into calls, since JavaScript cannot overload them.
import { createRequire } from 'node:module';
import { join } from 'node:path';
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

/** The construct that decides by a node's value, where it is one that cannot go both ways. @param {ts.Node} node */
function decidedBy(node) {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node === parent.expression) return 'if';
  if ((ts.isSwitchStatement(parent) || ts.isCaseClause(parent)) && node === parent.expression)
    return 'switch';
  if ((ts.isWhileStatement(parent) || ts.isDoStatement(parent)) && node === parent.expression)
    return 'a loop';
  if (ts.isForStatement(parent) && node === parent.condition) return 'a loop';
  if (!ts.isBinaryExpression(parent) || node === parent.operatorToken) return undefined;
  const sign = ts.tokenToString(parent.operatorToken.kind) ?? '';
  return /^(==|!=|instanceof)$/.test(sign) ? sign : undefined;
}

/** @type {(use: string, value: ts.Expression) => ts.Expression} */
const known = (use, value) => call('known', factory.createStringLiteral(use), value);

/** @param {ts.CallExpression} node */
function guardedCall({ expression: callee, arguments: args }) {
  if (ts.isIdentifier(callee))
    return factory.createCallExpression(call('callee', callee), [], args);
  if (!ts.isPropertyAccessExpression(callee) || !ts.isIdentifier(callee.name)) return undefined;
  if (callee.expression.kind === SyntaxKind.SuperKeyword) return undefined;
  const method = call('method', callee.expression, factory.createStringLiteral(callee.name.text));
  return factory.createCallExpression(method, [], args);
}

/** @param {ts.Node} node */
function rewritten(node) {
  if (ts.isConditionalExpression(node))
    return call('choose', node.condition, later(node.whenTrue), later(node.whenFalse));
  if (ts.isCallExpression(node) && !ts.isOptionalChain(node)) return guardedCall(node) ?? node;
  if (ts.isTypeOfExpression(node)) return call('typeOf', node, later(node.expression));
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
    return call('not', node.operand);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken)
    return call('negate', node.operand);
  if (!ts.isBinaryExpression(node)) return node;
  const sign = ts.tokenToString(node.operatorToken.kind) ?? '';
  if (sign === '&&' || sign === '||')
    return call(sign === '&&' ? 'and' : 'or', node.left, later(node.right));
  if (sign === '&&=' || sign === '||=') return factory.createComma(known(sign, node.left), node);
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
  const visit = (node) => {
    if (pauses(node)) return node;
    const [use, result] = [decidedBy(node), rewritten(ts.visitEachChild(node, visit, context))];
    return use ? known(use, /** @type {ts.Expression} */ (result)) : result;
  };
  return ts.visitEachChild(file, visit, context);
};

/** @type {(code: string, globals?: object) => [string, Function][]} */
function exportsOf(code, globals) {
  /** @type {[string, Function][]} */
  const found = [];
  const scope = { ...globals, found, require: createRequire(import.meta.url) };
  compileFunction(code, Object.keys(scope))(...Object.values(scope));
  return found;
}

/** Every export of some files, both as it is written and with its operators as calls. @param {string[]} paths */
export async function loadFormulas(paths) {
  const files = paths.map((file) => JSON.stringify(file));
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
  const overloaded = exportsOf(outputText, { ...SCOPE, OPERATORS });
  return exportsOf(outputFiles[0].text).map(([name, plain], i) => ({
    name,
    plain,
    overloaded: overloaded[i][1],
  }));
}
