import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { transform } from 'sucrase';
import { loadModule } from '../../loading/load-module';
import { realPathOf } from '../../template/checks/disk';
import { DataMap } from '../../template/data/data';
import { FOLDER_LINE, LineOwner } from '../code/print-module';
import { CodeFile } from '../output/files';
import { STAND_IN } from './stand-in';

/** Hears of an error in the code for an entry. */
export type OnThrow = (error: unknown, owner: LineOwner) => void;

/**
 * The exports of the first file. It is the very text that will be written, and runs as if it were in its place. With
 * `onThrow`, each entry's code runs whether or not that of an earlier one has thrown.
 */
export function runFiles(files: readonly [CodeFile, ...CodeFile[]], onThrow?: OnThrow): DataMap {
  const loaded = new Map<CodeFile, DataMap>();
  const load = (file: CodeFile): DataMap => {
    const known = loaded.get(file);
    if (known !== undefined) return known;
    const exports = {};
    loaded.set(file, exports);
    const requireFor = (name: string): unknown => {
      const beside = files.find(({ path }) => path === join(dirname(file.path), `${name.replace(/\.js$/, '')}.ts`));
      return name.startsWith('./') && beside !== undefined ? load(beside) : loadModule(name);
    };
    const source = (onThrow ? withEachEntryTried(file) : file.text).replace(`\n${FOLDER_LINE}\n`, '\n\n');
    const { code } = transform(source, { transforms: ['typescript', 'imports'], disableESTransforms: true });
    const main = compileFunction(code, ['exports', 'require', '__dirname', '$thrown'], { filename: file.path });
    const thrown = (error: unknown, line: number): object => {
      onThrow?.(error, file.owners?.[line] as LineOwner);
      return STAND_IN;
    };
    Reflect.apply(main, undefined, [exports, requireFor, realPathOf(dirname(file.path)), thrown]);
    return exports;
  };
  return load(files[0]);
}

/**
 * Puts the lines of each entry in a `try`, whose `catch` gives its variables a stand-in. A `var` is seen outside that,
 * and no line of a text is indented so little.
 */
function withEachEntryTried({ text, owners = [] }: CodeFile): string {
  let variables: string[] = [];
  const closing = (line: number): string => {
    const assignments = variables.map((name) => `${name} ??= $standIn;`).join(' ');
    variables = [];
    return `} catch (error) { const $standIn = $thrown(error, ${line}); ${assignments} }`;
  };
  return text
    .split('\n')
    .map((line, index) => {
      const [previous, owner] = [owners[index - 1], owners[index]];
      const start =
        (previous && previous !== owner ? closing(index - 1) : '') + (owner && previous !== owner ? 'try {' : '');
      if (owner === undefined) return start + line;
      variables.push(...(/(?<=^ {4}const )\w+|(?<=^ {4})this\.\w+(?= = )/.exec(line) ?? []));
      return start + line.replace(/^ {4}const /, 'var ');
    })
    .join('\n');
}
