import * as cdk from 'aws-cdk-lib';
import { newApp } from './harness';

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
