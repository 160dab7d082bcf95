import * as cdk from 'aws-cdk-lib';
import { assertNoReplacements } from '../../lib/testing';
import { fileWith, include, newApp } from './harness';

export const withBookkeeping = () =>
  new cdk.Stack(newApp({ analyticsReporting: true, context: { 'aws:cdk:enable-path-metadata': true } }), 'Stack');

/** The lines of an assertion's failure, with files by their names alone. */
export function failureOf(assertion: () => unknown) {
  try {
    assertion();
  } catch (error: any) {
    if (error.name !== 'AssertionError') throw error;
    return error.message
      .replace(/\S*[\\/](\w+\.yaml)/g, '$1')
      .split('\n')
      .slice(1)
      .map((line: string) => line.trim());
  }
  return [];
}

/** A text with the old of each `«old|new»`, and the same with the new. */
export const versionsOf = (text: string) => ['$1', '$2'].map((side) => text.replace(/«([^|»]*)\|([^»]*)»/g, side));

/** Asserts on deploying the new version of such a text over the old. */
export function update(text: string, allow?: string[]) {
  const [before, after] = versionsOf(text);
  return assertNoReplacements(include(after).stack, fileWith(before), { allow });
}

/** Findings without their places and their resources' types. */
export const withoutPlaces = (lines: string[]) =>
  lines.map((line) => line.replace(/^\S+ /, '').replace(/ \(\w+::\S+\)/, ''));

export const lossesOf = (text: string, allow?: string[]) => withoutPlaces(failureOf(() => update(text, allow)));
export const warningsFor = (text: string, allow?: string[]) => withoutPlaces(update(text, allow));
