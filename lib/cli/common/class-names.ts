import { basename } from 'node:path';
import { pascalCase } from '../../cdk/classes/casing';
import { Call, UsageError } from './usage';

function isClassName(name: string): boolean {
  return /^[A-Z]\w*$/.test(name) && !['Object', 'Omit', 'Promise'].includes(name);
}

export function classNameFor(file: string): string {
  const name = pascalCase(basename(file).replace(/(\.(json|ya?ml|template|cfn|txt))+$/i, ''));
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
