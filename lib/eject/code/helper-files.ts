import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../../template/data/digest';
import { normalizeText } from '../../template/parse/encoding';

/** The file under `helpers/` that exports each. Users have committed copies, which later runs use again. */
export const HELPERS = {
  lines: 'cfn-text',
  sub: 'cfn-text',
  subWith: 'cfn-text',
  join: 'cfn-text',
  TemplatePart: 'cfn-part',
  stackResource: 'cfn-nested',
  applicationLocation: 'cfn-nested',
  zippedFile: 'cfn-zip',
  readableZip: 'cfn-readable',
  imageName: 'cfn-image',
  l1Of: 'cfn-lifted',
  partOf: 'cfn-lifted',
  onlyIf: 'cfn-lifted',
  leftOut: 'cfn-lifted',
  alarmAction: 'cfn-lifted',
  roleOf: 'cfn-linked',
  useLogGroup: 'cfn-linked',
  policyOf: 'cfn-linked',
  withoutNameTag: 'cfn-linked',
  setTags: 'cfn-tags',
  renewOnChange: 'cfn-renew',
} as const;

export type HelperName = keyof typeof HELPERS;

export function isHelperFile(module: string): boolean {
  return Object.values<string>(HELPERS).includes(module);
}

/** The build copies the sources into the package. */
export function helperSource(module: string): string {
  return normalizeText(readFileSync(join(__dirname, '../helpers', `${module}.ts`), 'utf8'));
}

/** The forms that earlier releases wrote, and that do the same. */
const EARLIER_FORMS: Readonly<Record<string, string[]>> = { 'cfn-text': ['7c670d03cc8c6863'] };

function essenceOf(code: string): string {
  return digest(code.replace(/[\s'",;()]/g, '')).slice(0, 16);
}

/** Whether a file is a copy of a helper, which a formatter may have been over. */
export function isCopyOf(module: string, text: string): boolean {
  return [essenceOf(helperSource(module)), ...(EARLIER_FORMS[module] ?? [])].includes(essenceOf(text));
}

/** The capitalized names that these helpers declare or take from JavaScript. A class in their module can't have one. */
export function typeNamesIn(modules: readonly string[] = Object.values(HELPERS)): string[] {
  const code = [...new Set(modules)].map(helperSource).join('\n');
  const names = code
    .replace(/\/\/.*|^ *\/?\*.*|'[^'\n]*'|`[^`\n]*`|\/\^\S+/gm, '')
    .match(/(?<![.\w])[A-Z]\w*\b(?!\??:)/g);
  return [...new Set(names)];
}

/** A helper as part of a larger module: its imports, a line each, and the rest. */
export function helperParts(module: string): { imports: string[]; body: string } {
  const source = helperSource(module);
  return { imports: source.match(/^import .*/gm) ?? [], body: source.slice(source.indexOf('\n\n')).trim() };
}
