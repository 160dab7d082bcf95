import { basename } from 'node:path';
import { pascalCase } from '../../cdk/classes/casing';
import { Call, UsageError } from './usage';

function isClassName(name: string): boolean {
  return /^[A-Z]\w*$/.test(name) && !['Object', 'Omit', 'Promise'].includes(name);
}

export function classNameFor(file: string): string {
  const parts = basename(file).split('.');
  while (parts.length > 1 && /^(json|ya?ml|template|cfn|txt)$/i.test(parts.at(-1) ?? '')) parts.pop();
  const name = pascalCase(parts.join('.'));
  return isClassName(name) ? name : `Template${name}`;
}

/** The value of `--name`, or its default. */
export function classNameIn(call: Call, templateFile: string): string {
  const name = call.value('name') ?? classNameFor(templateFile);
  if (isClassName(name)) return name;
  throw new UsageError(
    `--name takes a class name that starts with a capital and is not one of JavaScript's own, not '${name}'`,
  );
}
