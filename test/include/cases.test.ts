import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Stack } from 'aws-cdk-lib';
import { Annotations, Match } from 'aws-cdk-lib/assertions';
import { fixture, include, newApp, readIndependently, synth, thrownBy } from '../support/harness';

const read = (file: string) => readIndependently(readFileSync(file, 'utf8'));

test.each(readdirSync(fixture('cases')))('%s', (name) => {
  const folder = fixture(`cases/${name}`);
  const { props = {}, warning = [], expect: wanted } = read(join(folder, 'case.json'));
  const templateFile = join(
    folder,
    readdirSync(folder).find((file) => file.startsWith('template.'))!,
  );
  const children = Object.entries<any>(props.loadNestedStacks ?? {});
  for (const [, child] of children) child.templateFile = join(folder, child.templateFile);
  if (wanted.error) {
    const { message } = thrownBy(() => include({ templateFile }, props));
    for (const words of [wanted.error].flat()) expect(message).toContain(words);
    return;
  }
  const expected = wanted.template ?? read(templateFile);
  const { included, stack, output } = include(
    { templateFile },
    props,
    expected.Rules?.CheckBootstrapVersion && new Stack(newApp(), 'Stack'),
  );
  for (const [id, child] of children) {
    expected.Resources[id].Properties.TemplateURL = {
      'Fn::Join': ['', expect.arrayContaining([{ 'Fn::Sub': expect.stringContaining('-assets-') }])],
    };
    const stated = join(folder, 'child.expected.json');
    expect(synth(included.getNestedStack(id).stack)).toEqual(read(existsSync(stated) ? stated : child.templateFile));
  }
  expect(output()).toEqual(expected);
  for (const words of warning) Annotations.fromStack(stack).hasWarning('*', Match.stringLikeRegexp(words));
});
