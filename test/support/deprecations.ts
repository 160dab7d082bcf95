import { join } from 'node:path';

const OWN_CODE = ['lib', 'dist'].map((name) => join(__dirname, '../..', name, '/'));
const calls = new Set<string>();

/** Tests may use what the CDK has deprecated. The package may not, since its users would get the warning. */
export function listenForDeprecations() {
  process.env.JSII_DEPRECATED = 'warn';
  const { warn } = console;
  console.warn = (...parts) => {
    const [, name] = /^\[WARNING\] (\S+) is deprecated/.exec(parts.join(' ')) ?? [];
    if (name === undefined) return warn(...parts);
    const frames = new Error().stack!.split('\n').slice(2);
    const caller = frames.find((frame) => /:\d+:\d+/.test(frame) && !frame.includes('node_modules'));
    if (OWN_CODE.some((folder) => caller?.includes(folder))) calls.add(name);
  };
}

/** What the package has called since this was last asked. */
export function takeDeprecatedCalls() {
  const taken = [...calls];
  calls.clear();
  return taken;
}
