// What a program can rely on in a build of this package, one fact to a line. A later build must have every line.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');

const ENTRIES = { '.': 'dist/index.d.ts', './testing': 'dist/testing/index.d.ts' };

const printer = ts.createPrinter({ removeComments: true });
const print = (node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, ' ');
const printAll = (nodes = []) => nodes.map(print).join(', ');
const isPublic = (member) =>
  !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) && !member.name?.getText().startsWith('_');

/** A line for each number of arguments, so that a further optional one only adds a line. */
function signatures(name, { typeParameters, parameters, type }) {
  const least = parameters.filter(({ questionToken }) => questionToken === undefined).length;
  const generics = typeParameters === undefined ? '' : `<${printAll(typeParameters)}>`;
  // Python passes arguments by name, so the names count.
  const shown = parameters.map((each) => `${ts.isIdentifier(each.name) ? each.name.text : '{}'}: ${print(each.type)}`);
  const calls = Array.from(
    { length: parameters.length - least + 1 },
    (_, more) => `${name}${generics}(${shown.slice(0, least + more).join(', ')})`,
  );
  // A caller may ignore a result, so a function that had none may gain one.
  const results = type === undefined ? [''] : [...new Set([`: ${print(type)}`, ': void'])];
  return calls.flatMap((call) => results.map((result) => call + result));
}

function linesOf(declaration) {
  const name = declaration.name.text;
  if (ts.isFunctionDeclaration(declaration)) return signatures(name, declaration);
  if (ts.isVariableDeclaration(declaration)) return [print(declaration)];
  if (ts.isTypeAliasDeclaration(declaration)) {
    const parts = ts.isIntersectionTypeNode(declaration.type) ? declaration.type.types : [declaration.type];
    return parts.map((part) => `${name}<${printAll(declaration.typeParameters)}> is ${print(part)}`);
  }
  const heritage = (declaration.heritageClauses ?? []).flatMap(({ types }) =>
    types.map((base) => `${name} is ${print(base)}`),
  );
  const members = declaration.members.filter(isPublic);
  const required = members
    .filter(({ questionToken }) => questionToken === undefined)
    .map((each) => each.name?.getText());
  // Programs write props and options themselves, so those may gain no required member.
  const isInput = ts.isInterfaceDeclaration(declaration) && /(Props|Options)$/.test(name);
  return [
    ...heritage,
    ...(isInput ? [`${name} requires [${required.join(', ')}]`] : []),
    ...members.flatMap((member) => memberLines(name, member)),
  ];
}

function memberLines(owner, member) {
  if (ts.isConstructorDeclaration(member)) return signatures(`new ${owner}`, member);
  if (ts.isMethodDeclaration(member) || ts.isMethodSignature(member))
    return signatures(`${owner}.${member.name.getText()}`, member);
  if (member.type !== undefined && ts.isTypeLiteralNode(member.type))
    return member.type.members.flatMap((inner) => memberLines(`${owner}.${member.name.getText()}`, inner));
  return [`${owner}.${print(member)}`];
}

/** The exports of each entry point, and the package's own types that they mention. */
function typeLines(root) {
  const dist = path.join(root, 'dist');
  const files = fs.readdirSync(dist, { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  const program = ts.createProgram(
    files.map((file) => path.join(dist, file)),
    { noResolve: true, noLib: true, types: [], module: ts.ModuleKind.Node16 },
  );
  const checker = program.getTypeChecker();
  const declarationsOf = (symbol) =>
    (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
  const reached = new Set();
  const lines = Object.entries(ENTRIES).flatMap(([entry, file]) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path.join(root, file))))
      .map((symbol) => {
        for (const declaration of declarationsOf(symbol)) reached.add(declaration);
        return `${entry} exports ${symbol.name}`;
      }),
  );
  const follow = (node) => {
    const mentioned = ts.isTypeReferenceNode(node) ? declarationsOf(checker.getSymbolAtLocation(node.typeName)) : [];
    for (const declaration of mentioned) if (!ts.isTypeParameterDeclaration(declaration)) reached.add(declaration);
    ts.forEachChild(node, follow);
  };
  for (const declaration of reached) follow(declaration);
  return [...lines, ...[...reached].flatMap(linesOf)];
}

function commandLines(root) {
  const help = (...args) =>
    execFileSync(process.execPath, [path.join(root, 'dist/cli/bin.js'), ...args, '--help'], { encoding: 'utf8' });
  const commands = [...help().matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name);
  return commands.flatMap((name) => [
    `command ${name}`,
    ...[...help(name).matchAll(/^ {2}(-.*?)(?: {2}|$)/gm)].map(([, flag]) => `command ${name} ${flag}`),
  ]);
}

/** A test holds the manual's table of codes to the source. */
function codeLines(root) {
  const manual = fs.readFileSync(path.join(root, 'docs/diagnostics.md'), 'utf8');
  return [...manual.matchAll(/^\| `([A-Z_]+)` \| (?:error|warning)/gm)].map(([, code]) => `code ${code}`);
}

function apiReport(root) {
  const entries = Object.keys(require(path.join(root, 'package.json')).exports).map((entry) => `entry ${entry}`);
  return [...entries, ...typeLines(root), ...commandLines(root), ...codeLines(root)];
}

module.exports = { apiReport };
