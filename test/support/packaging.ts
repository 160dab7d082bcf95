import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { folderWith, include, newApp, newStack } from './harness';

export const END_OF_ZIP = `PK\x05\x06${'\0'.repeat(18)}`;
export const FILES = {
  'code/index.js': 'code',
  'one.txt': 'one',
  'app.jar': `PK\x03\x04jar${END_OF_ZIP}`,
  'image/Dockerfile': 'FROM scratch',
  'image.tar': 'tar',
  'child.yaml': 'Resources: {Inner: {Type: "Custom::A"}}',
};
export const BUCKET = 'cdk-hnb659fds-assets-111111111111-eu-west-1';
export const SAM = 'Transform: AWS::Serverless-2016-10-31\n';
export const withEnv = (app = newApp()) =>
  newStack(app, 'Stack', { env: { account: '111111111111', region: 'eu-west-1' } });
export const fileAmong = (text: string, files = {}) =>
  join(folderWith({ ...FILES, 'template.yaml': text, ...files }), 'template.yaml');
export const packaged = (text: string, stack = withEnv(), props = {}) =>
  include({ templateFile: fileAmong(text), packageLocalFiles: true, ...props }, {}, stack);
/** Hashes become `#`. */
export const plain = (value: unknown) => JSON.parse(JSON.stringify(value).replace(/[0-9a-f]{64}/g, '#'));

export function manifestOf(stack: cdk.Stack) {
  const { directory } = (stack.node.root as cdk.App).synth({ force: true });
  return { directory, ...JSON.parse(readFileSync(join(directory, 'Stack.assets.json'), 'utf8')) };
}

export const entriesOf = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

/** The entries of each zip asset, and the text of each other one. */
export function assetsOf(stack: cdk.Stack) {
  const { directory, files } = manifestOf(stack);
  return Object.values<any>(files)
    .map(({ source }) => join(directory, source.path))
    .filter((path) => !path.endsWith('template.json'))
    .map((path) => (statSync(path).isDirectory() ? entriesOf(path) : readFileSync(path, 'latin1')));
}
