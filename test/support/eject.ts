import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DefaultStackSynthesizer, Stack } from 'aws-cdk-lib';
import { CfnIncludeProps } from '../../lib';
import { eject, planToEject } from '../../lib/eject/eject';
import { runFiles } from '../../lib/eject/proof/run-code';
import { formatPath } from '../../lib/template/diagnostics/format';
import { fileWith, folderWith, newApp, synth } from './harness';

interface Options {
  names?: string[];
  isCut?: boolean;
  className?: string;
  out?: string;
  layer?: 'L1' | 'L2';
}

/** Ejects template text, or whatever the props name. A cut is written to the file, and the code only by `save`. */
export function ejected(source: string | CfnIncludeProps, options: Options = {}) {
  const { names, isCut, layer, className = 'Ejected', out = join(folderWith(), 'ejected.ts') } = options;
  const props = typeof source === 'string' ? { templateFile: fileWith(source) } : source;
  const plan = planToEject(props, dirname(out));
  const resources = names?.map((name) => plan.template.elements.Resources.get(name)!);
  const ejection = eject({ plan, className, out, resources, isCut, layer });
  if (ejection.cut) writeFileSync(props.templateFile!, ejection.cut.after);
  const Class = runFiles(ejection.files)[className] as any;
  const stack = (app = newApp(), more = {}): Stack =>
    new Class(app, 'Stack', {
      synthesizer: new DefaultStackSynthesizer({ generateBootstrapVersionRule: false }),
      ...more,
    });
  const candidates = ejection.translations.flatMap((each) => each.candidates);
  return {
    ...ejection,
    Class,
    stack,
    file: props.templateFile!,
    code: ejection.files[0].text,
    plain: ejection.translations.flatMap(({ plain }) => plain.map(formatPath)),
    respelt: ejection.respellings.map(({ kind, path }) => `${kind} ${formatPath(path)}`),
    lifted: candidates.filter(({ hindrance }) => !hindrance).map(({ entry }) => entry.name),
    kept: candidates.flatMap(({ entry, hindrance }) =>
      hindrance ? `${[entry.name, ...hindrance.path].join('/')}: ${hindrance.reason}` : [],
    ),
    output: () => synth(stack()),
    save() {
      mkdirSync(dirname(out), { recursive: true });
      for (const { path, text } of ejection.files) writeFileSync(path, text);
    },
  };
}

export const lifted = (source: string | CfnIncludeProps, options: Options = {}) =>
  ejected(source, { layer: 'L2', ...options });

/** The statements of the constructor, without their indentation. */
export const bodyOf = (code: string) => /super\(.*\n\n([^]*)\n {2}}\n}\n$/.exec(code)![1].replace(/^ {4}/gm, '');

/** The comments as one text, so that it doesn't matter where their lines break. */
export const commentsIn = (code: string) => [...code.matchAll(/^ *\/\/ (.*)/gm)].map(([, line]) => line).join(' ');

/** The stack of a whole template, once its owner has changed the code. */
export function edited(
  { files: [first, ...others], unit }: ReturnType<typeof ejected>,
  change: (code: string) => string,
): Stack {
  const text = change(first.text);
  expect(text).not.toBe(first.text);
  return new (runFiles([{ ...first, text }, ...others])[unit.className] as any)(newApp(), 'Stack');
}
