// A stack has its `template`, and may have `children` (their stacks, by logical ID), more of its `description` as XML,
// a `status`, and a `refusal` (the code of the error that each call on it gets). Recording a release uses this too.
const { execFile } = require('node:child_process');
const { createServer } = require('node:http');
const { join } = require('node:path');

const arnOf = (name) => `arn:aws:cloudformation:eu-west-1:111111111111:stack/${name}/id`;

const xml = (fields) =>
  Object.entries(fields)
    .map(([name, text]) => `<${name}>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</${name}>`)
    .join('');

/** Each page has one resource. */
function resultOf(request, name, { template, children = {}, description = '', status = 'UPDATE_COMPLETE' }) {
  if (request.get('Action') === 'GetTemplate')
    return xml({ TemplateBody: request.get('TemplateStage') === 'Original' ? template : '{}' });
  if (request.get('Action') === 'DescribeStacks')
    return `<Stacks><member>${xml({ StackName: name, StackId: arnOf(name), StackStatus: status })}${description}</member></Stacks>`;
  const resources = [
    { LogicalResourceId: 'Other', ResourceType: 'AWS::SQS::Queue', PhysicalResourceId: 'other' },
    ...Object.entries(children).map(([id, stack]) => ({
      LogicalResourceId: id,
      ResourceType: 'AWS::CloudFormation::Stack',
      PhysicalResourceId: arnOf(stack),
    })),
  ];
  const page = Number(request.get('NextToken') ?? 0);
  const next = page + 1 < resources.length ? xml({ NextToken: String(page + 1) }) : '';
  return `<StackResourceSummaries><member>${xml(resources[page])}</member></StackResourceSummaries>${next}`;
}

/** Runs the command of the build in `root` against a CloudFormation on loopback that has these stacks. */
async function cliWithStacks(stacks, args, cwd, env = {}, root = join(__dirname, '../..')) {
  const actions = new Set();
  const server = createServer((incoming, response) => {
    void incoming.toArray().then((chunks) => {
      const request = new URLSearchParams(chunks.join(''));
      const [action, given] = [request.get('Action'), request.get('StackName')];
      const name = given.split('/')[1] ?? given;
      const stack = stacks[name];
      actions.add(action);
      if (stack !== undefined && stack.refusal === undefined)
        return response.end(
          `<${action}Response><${action}Result>${resultOf(request, name, stack)}</${action}Result></${action}Response>`,
        );
      const error = stack
        ? { Code: stack.refusal, Message: 'refused' }
        : { Code: 'ValidationError', Message: `Stack with id ${name} does not exist` };
      return response.writeHead(400).end(`<ErrorResponse><Error>${xml(error)}</Error></ErrorResponse>`);
    });
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const settings = {
    PATH: process.env.PATH,
    HOME: cwd,
    AWS_ENDPOINT_URL: `http://127.0.0.1:${server.address().port}`,
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_REGION: 'eu-west-1',
    AWS_ACCESS_KEY_ID: 'made-up',
    AWS_SECRET_ACCESS_KEY: 'made-up',
    ...env,
  };
  const result = await new Promise((done) => {
    execFile(
      process.execPath,
      [join(root, 'dist/cli/bin.js'), ...args],
      { cwd, env: settings },
      (error, stdout, stderr) => done({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
  server.close();
  return { ...result, actions: [...actions].sort() };
}

module.exports = { arnOf, cliWithStacks };
