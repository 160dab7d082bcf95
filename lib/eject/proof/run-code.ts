import { dirname, join, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { transform } from 'sucrase';
import { loadModule } from '../../loading/load-module';
import { DataMap } from '../../template/data/data';
import { FOLDER_LINE } from '../code/print-module';
import { CodeFile } from '../output/files';

/**
 * The exports of the first file. It is the very text that will be written, and runs as if it were in its place. Lines
 * keep their numbers, so a stack trace points into it.
 */
export function runFiles(files: readonly [CodeFile, ...CodeFile[]]): DataMap {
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
    const source = file.text.replace(`\n${FOLDER_LINE}\n`, '\n\n');
    const { code } = transform(source, { transforms: ['typescript', 'imports'], disableESTransforms: true });
    const main = compileFunction(code, ['exports', 'require', '__dirname'], { filename: file.path });
    Reflect.apply(main, undefined, [exports, requireFor, resolve(dirname(file.path))]);
    return exports;
  };
  return load(files[0]);
}
