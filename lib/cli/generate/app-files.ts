import { join } from 'node:path';
import { cdkVersion } from '../../cdk/version';
import { Plan } from '../../include/plan/plan';
import { formatPath } from '../../template/diagnostics/format';
import { PathProperty } from '../../template/model/local-paths';
import { literal, pathLiteral, typedConstruct } from './typed-construct';

export interface App {
  readonly plan: Plan;
  readonly className: string;
  readonly stackName: string;
  /** From the app's folder, as the next is. */
  readonly templatePath: string;
  readonly tarballPath: string;
  /** The properties that packaging changes. */
  readonly packaged: readonly PathProperty[];
}

/** The files of a new app, by their paths. */
export function appFiles(app: App): Map<string, string | Buffer> {
  const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
  return new Map([
    ['package.json', json(manifest(app))],
    // The CDK's own metadata would show as a change to every resource in the first deployment.
    [
      'cdk.json',
      json({ app: 'npx tsx bin/app.ts', pathMetadata: false, assetMetadata: false, versionReporting: false }),
    ],
    ['tsconfig.json', json(TSCONFIG)],
    ['.gitignore', '/node_modules/\n/cdk.out/\n'],
    ['bin/app.ts', entryPoint(app)],
    ['lib/template.ts', typedConstruct(app.plan, app.className, { fromCode: join('..', app.templatePath) })],
    ['lib/stack.ts', stack(app)],
    ['test/stack.test.ts', test(app)],
  ]);
}

const TSCONFIG = {
  compilerOptions: {
    target: 'es2022',
    module: 'node16',
    moduleResolution: 'node16',
    rootDir: '.',
    types: ['node', 'jest'],
    strict: true,
    isolatedModules: true,
    skipLibCheck: true,
    noEmit: true,
  },
  include: ['bin', 'lib', 'test'],
};

function manifest({ className, stackName, templatePath, tarballPath }: App): object {
  // A script runs in a shell, so a path goes into one only if no shell can take it for more than a path.
  const path = templatePath.replaceAll('\\', '/');
  const types = /^[\w./ -]+$/.test(path)
    ? `cdk-cfn-include types "${path}" --name ${className} --out lib/template.ts`
    : undefined;
  return {
    name: stackName.toLowerCase(),
    private: true,
    scripts: { build: 'tsc', test: 'jest', cdk: 'cdk', types },
    jest: { preset: 'ts-jest', roots: ['<rootDir>/test'] },
    dependencies: {
      'aws-cdk-lib': `^${cdkVersion()}`,
      'cdk-cfn-include': `file:${tarballPath}`,
      constructs: '^10.0.0',
    },
    devDependencies: {
      '@types/jest': '^30.0.0',
      '@types/node': '^20.0.0',
      'aws-cdk': '^2.1000.0',
      jest: '^30.0.0',
      'ts-jest': '^29.4.0',
      tsx: '^4.0.0',
      typescript: '~6.0.0',
    },
  };
}

function entryPoint({ className, stackName }: App): string {
  return `import * as cdk from 'aws-cdk-lib';
import { ${className}Stack } from '../lib/stack';

// To take over a deployed stack, this must be its name.
new ${className}Stack(new cdk.App(), '${stackName}');
`;
}

function stack({ className, packaged }: App): string {
  return `import * as cdk from 'aws-cdk-lib';
import type * as constructs from 'constructs';
import { ${className} } from './template';

export class ${className}Stack extends cdk.Stack {
  /** Edit the template's elements through this, as in \`this.template.resources\`. */
  readonly template: ${className};

  constructor(scope: constructs.Construct, id: string, props?: cdk.StackProps) {
    super(scope, id, props);
    this.template = new ${className}(this, 'Template'${packaged.length > 0 ? ', { packageLocalFiles: true }' : ''});
  }
}
`;
}

function test({ className, stackName, templatePath, packaged }: App): string {
  const paths = packaged.map(({ place }) => `      ${literal(formatPath(place.path))},\n`).join('');
  const options =
    packaged.length === 0
      ? ''
      : `, {\n    // Local paths become the addresses of assets.\n    allow: [\n${paths}    ],\n  }`;
  return `import * as path from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { assertUnchanged } from 'cdk-cfn-include/testing';
import { ${className}Stack } from '../lib/stack';

test('the stack is what the template says', () => {
  const stack = new ${className}Stack(new cdk.App(), '${stackName}');
  assertUnchanged(stack, path.join(__dirname, '..', ${pathLiteral(templatePath)})${options});
});
`;
}
