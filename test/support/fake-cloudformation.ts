import { execFile } from 'node:child_process';
import { createServer } from 'node:http';
import { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { ROOT } from './harness';

export interface FakeStack {
  template: string;
  /** The stacks of its children, by logical ID. */
  children?: Record<string, string>;
  /** More of its description, as XML. */
  description?: string;
  status?: string;
  /** The code of the error that each call on it gets. */
  refusal?: string;
}

export const arnOf = (name: string) => `arn:aws:cloudformation:eu-west-1:111111111111:stack/${name}/id`;

const xml = (fields: Record<string, string>) =>
  Object.entries(fields)
    .map(([name, text]) => `<${name}>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</${name}>`)
    .join('');

/** Each page has one resource. */
function resultOf(
  request: URLSearchParams,
  name: string,
  { template, children = {}, description = '', status = 'UPDATE_COMPLETE' }: FakeStack,
) {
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

/** Runs the command against a CloudFormation on loopback that has these stacks. */
export async function cliWithStacks(
  stacks: Record<string, FakeStack>,
  args: string[],
  cwd: string,
  env: Record<string, string | undefined> = {},
) {
  const actions = new Set<string>();
  const server = createServer((incoming, response) => {
    void incoming.toArray().then((chunks) => {
      const request = new URLSearchParams(chunks.join(''));
      const [action, given] = [request.get('Action')!, request.get('StackName')!];
      const name = given.split('/')[1] ?? given;
      const stack = stacks[name] as FakeStack | undefined;
      actions.add(action);
      if (stack !== undefined && stack.refusal === undefined)
        return response.end(
          `<${action}Response><${action}Result>${resultOf(request, name, stack)}</${action}Result></${action}Response>`,
        );
      const error = stack
        ? { Code: stack.refusal!, Message: 'refused' }
        : { Code: 'ValidationError', Message: `Stack with id ${name} does not exist` };
      return response.writeHead(400).end(`<ErrorResponse><Error>${xml(error)}</Error></ErrorResponse>`);
    });
  });
  await new Promise<void>((done) => server.listen(0, '127.0.0.1', done));
  const settings = {
    PATH: process.env.PATH,
    HOME: cwd,
    AWS_ENDPOINT_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_REGION: 'eu-west-1',
    AWS_ACCESS_KEY_ID: 'made-up',
    AWS_SECRET_ACCESS_KEY: 'made-up',
    ...env,
  };
  const result = await new Promise<{ status: unknown; stdout: string; stderr: string }>((done) => {
    execFile(
      process.execPath,
      [join(ROOT, 'dist/cli/bin.js'), ...args],
      { cwd, env: settings },
      (error, stdout, stderr) => done({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
  server.close();
  return { ...result, actions: [...actions].sort() };
}
