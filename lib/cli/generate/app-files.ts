import { cdkVersion, minimumCliVersion } from '../../cdk/internals/version';
import { recommendedFlags } from '../../standalone/apps';
import { shellWord } from '../common/shell';
import { App } from './app';
import { codeFiles, typedTemplates } from './app-code';

/** The files of a new app, by their paths. `tarballPath` is where this package is in it. */
export function appFiles(app: App, tarballPath: string): [string, string][] {
  const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
  return [
    ['package.json', json(manifest(app, tarballPath))],
    ['cdk.json', json(cdkSettings(app))],
    ['tsconfig.json', json(TSCONFIG)],
    ['.gitignore', '/node_modules/\n/cdk.out/\n'],
    ...codeFiles(app),
  ];
}

/** What to run in a new app. */
export function firstSteps(app: App): string[] {
  const bootstrap = cdkCommand('bootstrap', app);
  return [
    'npm install',
    `${'npm test'.padEnd(bootstrap.length)}   # the stack is what the template says`,
    `${bootstrap}   # once for each account and region`,
    cdkCommand('diff', app),
  ];
}

function cdkCommand(name: string, { profile }: App): string {
  return `npx cdk ${name}${profile === undefined || profile.isShared ? '' : ` --profile ${shellWord(profile.name)}`}`;
}

const ABOUT_INCLUDE = `Edit the template's resources, and add constructs, in \`lib/stack.ts\`. After a change to a template file, run
\`npm run types\`. Commit \`vendor/\` too: it holds cdk-cfn-include.`;

const ABOUT_EJECTED = `The stack is the code in \`lib/\`, and is yours to change. Only the test reads the templates in \`template/\`, and only it
uses cdk-cfn-include, which is in \`vendor/\`. Once the stack is meant to differ, you can remove all three, but keep any
code in \`template/\` that \`lib/\` makes an asset of.`;

export function readme(app: App): string {
  const { stackName, notes, ejected } = app;
  return `# ${stackName}

A CDK app ${ejected === undefined ? 'around' : 'that was ejected from'} the CloudFormation template in \`template/\`.

\`\`\`sh
${[...firstSteps(app), cdkCommand('deploy', app)].join('\n')}
\`\`\`

${ejected === undefined ? ABOUT_INCLUDE : ABOUT_EJECTED}

## Before the first deployment

${notes.map((note) => `- ${note}\n`).join('')}`;
}

function cdkSettings({ profile }: App): object {
  return {
    app: 'npx tsx bin/app.ts',
    profile: profile?.isShared ? profile.name : undefined,
    // These would show as a change to every resource. Asset metadata stays on, since `cdk diff` finds children by it.
    pathMetadata: false,
    versionReporting: false,
    context: recommendedFlags(),
  };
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

/** A script runs in a shell, so a path goes into one only if no shell can take it for more than a path. */
function typesScript(app: App): string | undefined {
  const commands = typedTemplates(app).map(({ template, className, module }) => {
    const path = template.path.replaceAll('\\', '/');
    return /^[\w./ -]+$/.test(path)
      ? `cdk-cfn-include types "${path}" --name ${className} --out lib/${module}.ts`
      : undefined;
  });
  return commands.includes(undefined) ? undefined : commands.join(' && ');
}

function manifest(app: App, tarballPath: string): object {
  const own = { 'cdk-cfn-include': `file:${tarballPath}` };
  return {
    name: app.stackName.toLowerCase(),
    private: true,
    scripts: { build: 'tsc', test: 'jest', cdk: 'cdk', types: app.ejected ? undefined : typesScript(app) },
    jest: { preset: 'ts-jest', roots: ['<rootDir>/test'] },
    dependencies: {
      // The code and the flags are for this release. A later one may need a CLI that the user's Node can't run.
      'aws-cdk-lib': cdkVersion(),
      ...(app.ejected === undefined && own),
      constructs: '^10.0.0',
    },
    devDependencies: {
      '@types/jest': '^30.0.0',
      '@types/node': '^20.0.0',
      'aws-cdk': `^${minimumCliVersion()}`,
      ...(app.ejected && own),
      jest: '^30.0.0',
      'ts-jest': '^29.4.0',
      tsx: '^4.0.0',
      typescript: '~6.0.0',
    },
  };
}
