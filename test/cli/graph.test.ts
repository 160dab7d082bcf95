import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli, fileWith, fixture, folderWith, IF_LIVE, one, ROOT, SHOP } from '../support/harness';

const graph = (...args: string[]) => cli(['graph', ...args]).stdout;

/** The edges of a Mermaid graph, by the names of their ends. */
function edgesOf(text: string) {
  const names = new Map([...text.matchAll(/(n\d+)\["(.*?)<br>/g)].map(([, id, name]) => [id, name]));
  return text
    .split('\n')
    .filter((line) => line.includes('->'))
    .map((line) => line.trim().replace(/\bn\d+\b/g, (id) => names.get(id)!));
}

const FAMILY = join(
  folderWith({
    'parent.yaml': `Resources:
  Key: {Type: Custom::A}
  User: {Type: Custom::A, Properties: {V: !GetAtt Child.Outputs.Name}}
  Last: {Type: Custom::A, DependsOn: Child}
  Child: {Type: 'AWS::CloudFormation::Stack', Properties: {TemplateURL: child.yaml, Parameters: {Key: !Ref Key}}}`,
    'child.yaml': `Parameters: {Key: {Type: String}}
Resources:
  Files: {Type: Custom::A, Properties: {V: !Ref Key}}
  Alone: {Type: Custom::A}
Outputs: {Name: {Value: !Ref Files}}`,
  }),
  'parent.yaml',
);

test("the manual's picture is what the command prints", () => {
  expect(readFileSync(join(ROOT, 'docs/command.md'), 'utf8')).toContain(`\`\`\`mermaid\n${graph(SHOP)}\`\`\``);
});

test('--format dot marks conditions and DependsOn', () => {
  expect(graph(SHOP, '--format', 'dot')).toMatch(
    /^digraph {[^]*n4 \[label="Alerts\\nAWS::SNS::Topic\\nif IsLive", style="filled,dashed"[^]*n4 -> n2 \[style=dotted\]\n}/,
  );
});

test('references are followed into and out of a local child, which is a group', () => {
  expect(graph(FAMILY)).toMatch(/subgraph \w+ \["Child"\]\n.*Child.*\n.*Files.*\n.*Alone.*\n {2}end/);
  expect(edgesOf(graph(FAMILY))).toEqual(['User --> Files', 'Last -.-> Child', 'Files --> Key']);
});

test.each(['Files', 'Child/Files'])('--focus %s keeps one resource and its neighbours', (name) => {
  const text = graph(FAMILY, '--focus', name);
  expect(edgesOf(text)).toEqual(['User --> Files', 'Files --> Key']);
  expect(text).toMatch(/class n\d focus/);
  expect(text).not.toMatch(/Alone|Last/);
});

test("a branch labels its edge, and what SAM generates or takes from Globals is its resource's", () => {
  const text = `Transform: AWS::Serverless-2016-10-31\n${IF_LIVE}Globals: {Function: {Environment: {Variables: {A: !Ref Table}}}}
${one('Custom::A', '{V: !If [Live, x, !GetAtt JobRole.Arn]}')}  Job: {Type: 'AWS::Serverless::Function', Properties: {InlineCode: x}}\n  Table: {Type: Custom::A}`;
  expect(edgesOf(graph(fileWith(text)))).toEqual(['R -->|"if not Live"| Job', 'Job --> Table']);
});

test("a cycle is drawn, and so are a loop's results", () => {
  expect(edgesOf(graph(fileWith(one('Custom::A', '{V: !Ref S}', '  S: {Type: Custom::A, DependsOn: R}'))))).toEqual([
    'R --> S',
    'S -.-> R',
  ]);
  expect(graph(fixture('loops.yaml'))).toContain('QueueFastS');
});

test.each([
  ['!FindInMap [Pick, one, Name]', ['R --> QueueA']],
  ['!If [Live, QueueA, Other]', ['R -->|"maybe"| QueueA', 'R -->|"maybe"| Other']],
  ["!Sub 'Queue${Any}'", ['R -->|"maybe"| QueueA', 'R -->|"maybe"| QueueB']],
  ['!Ref Any', ['R -->|"maybe"| QueueA', 'R -->|"maybe"| QueueB', 'R -->|"maybe"| Other']],
])('the computed name %s has an arrow to each candidate', (name, edges) => {
  const others = ['QueueA', 'QueueB', 'Other'].map((id) => `  ${id}: {Type: Custom::A}\n`).join('');
  const text = `Transform: AWS::LanguageExtensions\nParameters: {Any: {Type: String}}\nMappings: {Pick: {one: {Name: QueueA}}}
${IF_LIVE}${one('Custom::A', `{V: {Ref: ${name}}}`, others)}`;
  expect(edgesOf(graph(fileWith(text)))).toEqual(edges);
});

test('names stay text', () => {
  const file = fileWith(String.raw`Resources: {end: {Type: "Custom::<b>\"]\n\\N&$$"}}`);
  expect(graph(file)).toContain('n0["end<br>Custom#58;#58;#60;b#62;#34;#93; #92;N#38;#36;#8203;#36;"]');
  expect(graph(file, '--format', 'dot')).toContain(String.raw`label="end\nCustom::<b>\"] \\N&amp;$$"`);
});
