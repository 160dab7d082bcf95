import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { App, AppProps, DefaultStackSynthesizer, Stack, StackProps } from 'aws-cdk-lib';
import * as YAML from 'yaml';
import { CfnInclude, CfnIncludeProps, Diagnostic, TemplateError } from '../../lib';
import {
  appWithDefaults,
  BARE_CONTEXT,
  HAS_CLI_DEFAULTS,
  noteSource,
  noteUnaskedRule,
  withoutDefaults,
} from './cli-defaults';

export const ROOT = join(__dirname, '../..');
export const fixture = (name: string) => join(ROOT, 'test-templates', name);
export const SHOP = fixture('shop/shop.yaml');

/** A new folder with these files. */
export function folderWith(files: Record<string, string | Buffer> = {}) {
  const folder = mkdtempSync(join(process.env.TEST_FOLDER!, 'files-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileWith = (content: string | Buffer, name = 'template.yaml') =>
  join(folderWith({ [name]: content }), name);

/** A bare app, or in the run on the bundle one with the `cdk` CLI's defaults. A setting in the props holds in both. */
export const newApp = (props: AppProps = {}) => appWithDefaults({ outdir: folderWith(), ...props });

export function newStack(app = newApp(), id = 'Stack', props: StackProps = {}) {
  const synthesizer = new DefaultStackSynthesizer({ generateBootstrapVersionRule: HAS_CLI_DEFAULTS });
  const stack = new Stack(app, id, { synthesizer, ...props });
  if (props.synthesizer === undefined) noteUnaskedRule(stack);
  return stack;
}

/** A stack to which the CDK adds nothing, in either run. */
export const bareStack = () =>
  newStack(newApp({ context: BARE_CONTEXT }), 'Stack', {
    synthesizer: new DefaultStackSynthesizer({ generateBootstrapVersionRule: false }),
  });

/** The template just as the CDK writes it. */
export function rawSynthText(stack: Stack) {
  return readFileSync(join((stack.node.root as App).synth({ force: true }).directory, stack.templateFile), 'utf8');
}

/** The template without the bookkeeping that its test didn't ask for. */
export const synthText = (stack: Stack) => withoutDefaults(rawSynthText(stack), stack);

export const synth = (stack: Stack): any => JSON.parse(synthText(stack));

/** Includes template text, or whatever the props name. `expected` is the source, for a test to change. */
export function include(
  source: string | CfnIncludeProps,
  props: CfnIncludeProps = {},
  stack = newStack(),
  id = 'Include',
) {
  const all = { ...(typeof source === 'string' ? { templateFile: fileWith(source) } : source), ...props };
  const included = new CfnInclude(stack, id, all);
  if (HAS_CLI_DEFAULTS) noteSource(included, readerOf(all));
  let expected: any;
  return {
    stack,
    included,
    resource: (name: string) => included.getResource(name) as any,
    output: () => synth(stack),
    get expected() {
      return (expected ??= readIndependently(all.templateBody ?? readFileSync(all.templateFile!, 'utf8')));
    },
  };
}

/** Reads the source when it is first needed. One that the `yaml` package can't read counts as having no bookkeeping. */
function readerOf({ template, templateBody, templateFile }: CfnIncludeProps) {
  let source: unknown;
  const read = () => {
    try {
      const data = readIndependently(templateBody ?? readFileSync(templateFile!, 'utf8'));
      return data instanceof Object ? data : {};
    } catch {
      return {};
    }
  };
  return () => (source ??= template ?? read());
}

/** A reading by the `yaml` package alone, for templates whose scalars mean the same in YAML 1.2. */
export function readIndependently(text: string): any {
  const valueOf = (node: any): any => {
    if (node === null) return null;
    const tag = /^!(\w.*)/.exec(node.tag ?? '')?.[1];
    const value = YAML.isMap(node)
      ? Object.fromEntries(node.items.map((pair: any) => [pair.key.source, valueOf(pair.value)]))
      : YAML.isSeq(node)
        ? node.items.map(valueOf)
        : node.value;
    if (tag === 'GetAtt' && typeof value === 'string') return { 'Fn::GetAtt': /^([^.]*)\.(.*)$/.exec(value)!.slice(1) };
    return tag === undefined ? value : { [tag === 'Ref' || tag === 'Condition' ? tag : `Fn::${tag}`]: value };
  };
  const document = YAML.parseDocument(text, { logLevel: 'silent' });
  if (document.errors.length > 0) throw document.errors[0];
  return valueOf(document.contents);
}

export function thrownBy(action: () => unknown): TemplateError {
  try {
    action();
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
  throw new Error('nothing was thrown');
}

/** Such as `UNKNOWN_REF 5:23`. */
export const brief = (diagnostics: Diagnostic[]) =>
  diagnostics.map(({ code, line, column }) => `${code} ${line}:${column}`);
export const codes = (diagnostics: Diagnostic[]) => diagnostics.map(({ code }) => code);

export const errorsOf = (source: string | CfnIncludeProps, props: CfnIncludeProps = {}) =>
  thrownBy(() => include(source, props)).diagnostics.filter(({ severity }) => severity === 'error');

/** A template with one resource named `R`, whose properties are on line 4. */
export const one = (type: string, properties: string, more = '') =>
  `Resources:\n  R:\n    Type: ${type}\n    Properties: ${properties}\n${more}`;

export const IF_LIVE = 'Conditions:\n  Live: !Equals [!Ref AWS::Region, eu-west-1]\n';

export function runNode(args: string[], cwd = ROOT, env: Record<string, string | undefined> = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  return { status, stdout, stderr };
}

export const cli = (args: string[], cwd = ROOT) => runNode([join(ROOT, 'dist/cli/bin.js'), ...args], cwd);
