import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadModule } from '../../loading/load-module';
import { DataMap } from '../../template/data/data';
import { cdkFolder } from '../internals/version';

/** A file that a service's index loads only for what it registers, such as how to grant on an L1. Metrics are for L2s. */
const REGISTRATION = /[,;]require\("(?![^"]*-augmentations\.generated")/;

const loaded = new Map<string, DataMap | undefined>();

/** The exports that hold the L1 classes of a module such as `aws-cdk-lib/aws-s3`; `undefined` if there is no such module. */
export function l1ExportsOf(module: string): DataMap | undefined {
  if (!loaded.has(module)) loaded.set(module, loadL1File(module) ?? loadIndex(module));
  return loaded.get(module);
}

/** An index brings the service's L2s, which an app that only includes its resources never uses. */
function loadL1File(module: string): DataMap | undefined {
  const [, folder, service] = /\/(aws-(\w+))$/.exec(module) ?? [];
  if (folder === undefined || service === undefined) return undefined;
  const lib = join(cdkFolder(), folder, 'lib');
  const [file, index] = [join(lib, `${service}.generated.js`), join(lib, 'index.js')];
  if (!existsSync(file) || !existsSync(index) || REGISTRATION.test(readFileSync(index, 'utf8'))) return undefined;
  return loadModule(file) as DataMap;
}

function loadIndex(module: string): DataMap | undefined {
  try {
    return loadModule(module) as DataMap;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_PACKAGE_PATH_NOT_EXPORTED' || (code === 'MODULE_NOT_FOUND' && message.includes(`'${module}'`)))
      return undefined;
    throw error;
  }
}
