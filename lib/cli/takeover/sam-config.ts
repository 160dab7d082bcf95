import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as Toml from 'smol-toml' with { 'resolution-mode': 'import' };
import { loadModule } from '../../loading/load-module';
import { valueAt } from '../../template/data/data';
import { Report, throwIfErrors } from '../../template/diagnostics/report';
import { decodeText } from '../../template/parse/encoding';
import { readFile } from '../../template/parse/read';

/** Where `sam deploy` sends a template. */
export interface SamConfig {
  readonly file: string;
  readonly stackName?: string;
  readonly region?: string;
}

/** Reads the default environment of the SAM CLI's settings in a template's folder. */
export function readSamConfig(folder: string): SamConfig | undefined {
  const file = ['toml', 'yaml', 'yml'].map((extension) => join(folder, `samconfig.${extension}`)).find(existsSync);
  if (file === undefined) return undefined;
  const root = file.endsWith('.toml') ? readToml(file) : readYaml(file);
  const setting = (name: string): string | undefined =>
    ['deploy', 'global']
      .map((command) => valueAt(root, 'default', command, 'parameters', name))
      .find((value) => typeof value === 'string');
  return { file, stackName: setting('stack_name'), region: setting('region') };
}

function readToml(file: string): unknown {
  // Its types are for `import` alone, though `require` works.
  const { parse, TomlError } = loadModule('smol-toml') as typeof Toml;
  try {
    return parse(decodeText(readFileSync(file))?.text ?? '');
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    const reason = cause.message.split('\n')[0] ?? '';
    throw new Error(`${file}:${cause.line}:${cause.column} ${reason}; mend it, or pass --stack-name`, { cause });
  }
}

function readYaml(file: string): unknown {
  const report = new Report();
  const root = readFile(file, report)?.root;
  throwIfErrors([report]);
  return root;
}
