// Writes out types of plain data in full, whatever they were inferred or derived from.
import { join } from 'node:path';
import { ROOT } from './shell.mjs';

/** @typedef {import('typescript').Type} Type */

/**
 * Declares some exported types, and each interface that they use.
 * @param {typeof import('typescript')} ts
 * @param {{ name: string, file: string }[]} wanted
 */
export function typeWriter(ts, wanted) {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const program = ts.createProgram(
    wanted.map(({ file }) => file),
    { ...options, pathsBasePath: ROOT },
  );
  const checker = program.getTypeChecker();
  /** @type {Map<Type, string>} */
  const names = new Map();
  /** @type {string[]} */
  const declarations = [];

  /** @param {Type} type */
  function membersOf(type) {
    if (type.getCallSignatures().length > 0)
      throw new Error(`a public type holds a function: ${checker.typeToString(type)}`);
    const properties = checker.getPropertiesOfType(type).map((property) => {
      const doc = ts.displayPartsToString(property.getDocumentationComment(checker));
      const mark = property.flags & ts.SymbolFlags.Optional ? '?' : '';
      return `${doc && `/** ${doc} */\n`}'${property.name}'${mark}: ${write(checker.getTypeOfSymbol(property))};`;
    });
    const indices = checker
      .getIndexInfosOfType(type)
      .map((index) => `[key: ${write(index.keyType)}]: ${write(index.type)};`);
    return `{\n${[...properties, ...indices].join('\n')}\n}`;
  }

  /** @type {(type: Type, name: string) => string} */
  function declare(type, name) {
    const taken = [...names.values()].filter((other) => other.replace(/\d+$/, '') === name).length;
    const own = taken > 0 ? `${name}${taken + 1}` : name;
    names.set(type, own);
    declarations.push(`export interface ${own} ${membersOf(type)}`);
    return own;
  }

  /** @param {Type} type @returns {string} */
  function write(type) {
    const named = names.get(type);
    if (named) return named;
    if (type.isUnion())
      return [...new Set(type.types.map(write))].join(' | ').replace('false | true', 'boolean');
    if (type.isIntersection())
      return `(${type.types.map((part) => `(${write(part)})`).join(' & ')})`;
    if (type.flags & ts.TypeFlags.Any) throw new Error('a public type does not type-check');
    if (!(type.flags & ts.TypeFlags.Object)) return checker.typeToString(type);
    const items = () =>
      checker.getTypeArguments(/** @type {import('typescript').TypeReference} */ (type)).map(write);
    if (checker.isTupleType(type)) return `[${items().join(', ')}]`;
    if (checker.isArrayType(type)) return `(${items()[0]})[]`;
    // With a suffix, so that none is taken for a public or a global type of the same name.
    return type.isClassOrInterface() ? declare(type, `${type.symbol.name}Json`) : membersOf(type);
  }

  for (const { name, file } of wanted) {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    const symbol = module && checker.tryGetMemberInModuleExports(name, module);
    if (!symbol) throw new Error(`${file} does not export ${name}`);
    declare(checker.getDeclaredTypeOfSymbol(symbol), name);
  }
  return declarations;
}
