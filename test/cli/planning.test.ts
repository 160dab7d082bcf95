import { join } from 'node:path';
import { fileWith, fixture, folderWith, ROOT, runNode } from '../support/harness';

const TRACE = `const planning = require(${JSON.stringify(join(ROOT, 'dist/include/plan/plan'))}), { planTemplate } = planning;
planning.planTemplate = (props, report) => (console.error('planned ' + require('path').basename(props.templateFile)), planTemplate(props, report));`;
const APP = fixture('sam-app/template.yaml');

test.each(['check', 'graph', 'synth', 'types', 'init'])('%s plans each template once', (command) => {
  const args = [command, APP, ...(command === 'init' ? ['app'] : [])];
  const { status, stderr } = runNode(
    ['-r', fileWith(TRACE, 'trace.js'), join(ROOT, 'dist/cli/bin.js'), ...args],
    folderWith(),
  );
  const planned = stderr.split('\n').filter((line) => line.startsWith('planned '));
  expect([status, planned[0], planned]).toEqual([0, 'planned template.yaml', [...new Set(planned)]]);
});
