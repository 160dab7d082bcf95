// npm run package:java: builds a Maven project in build/java/, with its jar in target/.
const { generate, run } = require('./stage');

// A later pacmak asks for a jsii runtime that not every mirror has, and a wide range of constructs makes Maven fetch
// over a thousand files.
const pinned = { 'aws-cdk-lib': '2.258.0', constructs: '10.5.0', 'jsii-pacmak': '1.139.0', 'jsii-rosetta': '5.9' };
const target = { package: 'cdkcfninclude', maven: { groupId: 'cdk-cfn-include', artifactId: 'cdk-cfn-include' } };

const folder = generate('java', target, { readme: 'docs/java-and-go.md', pinned });
run(folder, 'mvn', '--batch-mode', '--quiet', 'package');
