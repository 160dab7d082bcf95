// The run on the bundle builds its apps as the `cdk` CLI does. Tests still compare templates with their sources, so
// what those defaults add is taken out again here, with no help from the package.
import { App, AppProps, CfnResource, Stack } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';

const PATHS = 'aws:cdk:enable-path-metadata';
const ASSETS = 'aws:cdk:enable-asset-metadata';
const REPORTING = 'aws:cdk:version-reporting';
const PATH_KEY = 'aws:cdk:path';

/** Set by jest.built.config.js. */
export const HAS_CLI_DEFAULTS = Reflect.get(globalThis, 'CLI_DEFAULTS') === true;

const contextOf = (isOn: boolean) => ({ [PATHS]: isOn, [ASSETS]: isOn, [REPORTING]: isOn });
/** For a test that needs the CLI's context in either run. What it adds stays in the template. */
export const CLI_CONTEXT = contextOf(true);
/** For a test that needs a bare app in either run. */
export const BARE_CONTEXT = contextOf(false);
/** For an app that `newApp` can't make. */
export const RUN_CONTEXT = HAS_CLI_DEFAULTS ? CLI_CONTEXT : {};
/** For an app in a process of its own. This is how the CLI passes context. */
export const RUN_ENV = { CDK_CONTEXT_JSON: JSON.stringify(RUN_CONTEXT) };

/** The settings of each app that are on though its test didn't ask for them. */
const unasked = new WeakMap<IConstruct, string[]>();
const withUnaskedRule = new WeakSet<Stack>();
const sources = new WeakMap<IConstruct, () => any>();

export function appWithDefaults(props: AppProps) {
  const asked = { ...props.context, ...('analyticsReporting' in props && { [REPORTING]: props.analyticsReporting }) };
  const app = new App({ ...props, context: { ...RUN_CONTEXT, ...props.context } });
  unasked.set(
    app,
    Object.keys(RUN_CONTEXT).filter((key) => !(key in asked)),
  );
  return app;
}

export const noteUnaskedRule = (stack: Stack) => void withUnaskedRule.add(stack);

/** Tells what an include's template has itself, which must stay. Without this, only a construct path is told apart. */
export const noteSource = (include: IConstruct, read: () => unknown) => void sources.set(include, read);

/** The text of a stack's template without what the unasked settings added. Key order and indentation are kept. */
export function withoutDefaults(text: string, stack: Stack) {
  if (!HAS_CLI_DEFAULTS) return text;
  const settings = unasked.get(stack.node.root) ?? [];
  const template = parseInOrder(text);
  const constructs = ownConstructs(stack);
  const written = constructs.flatMap((construct) => sources.get(construct)?.() ?? []);

  const removeElement = (section: string, id: string) => {
    const entries = template[keyFor(section)];
    if (entries?.[keyFor(id)] === undefined || written.some((source) => source[section]?.[id] !== undefined)) return;
    delete entries[keyFor(id)];
    if (Object.keys(entries).length > 0) return;
    // The source may have the section, with nothing in it.
    template[keyFor(section)] = emptied(written.find((source) => section in source)?.[section]);
  };
  if (settings.includes(REPORTING)) {
    removeElement('Resources', 'CDKMetadata');
    removeElement('Conditions', 'CDKMetadataAvailable');
  }
  if (withUnaskedRule.has(stack)) {
    removeElement('Parameters', 'BootstrapVersion');
    removeElement('Rules', 'CheckBootstrapVersion');
  }

  const resources = constructs.filter((construct) => CfnResource.isCfnResource(construct));
  const ids = resources.map((resource) => keyFor(stack.resolve(resource.logicalId)));
  for (const [id, node] of Object.entries<any>(template[keyFor('Resources')] ?? {})) {
    const metadata = node?.[keyFor('Metadata')];
    if (typeof metadata !== 'object' || metadata === null) continue;
    // Several constructs may share a logical ID, and `renewOnChange` gives a resource one that no construct has.
    const owners = ids.includes(id) ? resources.filter((_, index) => ids[index] === id) : resources;
    const atPath = owners.find(({ node }) => node.path === metadata[keyFor(PATH_KEY)]);
    const own = (writtenAs(atPath) ?? written.map((source) => source.Resources?.[nameIn(id)]).find(Boolean))?.Metadata;
    const isAdded = (key: string) =>
      own?.[key] === undefined &&
      (key === PATH_KEY
        ? settings.includes(PATHS) && atPath !== undefined
        : settings.includes(ASSETS) && key.startsWith('aws:asset:'));
    const added = Object.keys(metadata).filter((key) => isAdded(nameIn(key)));
    for (const key of added) delete metadata[key];
    if (added.length > 0 && Object.keys(metadata).length === 0) node[keyFor('Metadata')] = emptied(own);
  }
  return printInOrder(template, /^{\n( +)/.exec(text)?.[1]);
}

/** What is left of a map that held only bookkeeping: an empty map or a null if the source has that, or else nothing. */
const emptied = (written: any) => (written === null || JSON.stringify(written) === '{}' ? written : undefined);

const ownConstructs = (scope: IConstruct): IConstruct[] =>
  scope.node.children.flatMap((child) => (Stack.isStack(child) ? [] : [child, ...ownConstructs(child)]));

/** An included resource is a child of its include, under the name that the source gives it. */
const writtenAs = (resource?: CfnResource) =>
  resource && sources.get(resource.node.scope!)?.().Resources?.[resource.node.id];

// JavaScript moves integer keys to the front, so each key has a mark before it while the template is data.
const MARK = '.';
const keyFor = (name: string) => MARK + name;
const nameIn = (key: string) => key.slice(MARK.length);
const mapKeys = (json: string, change: (key: string) => string) =>
  json.replace(/"([^"\\]*(?:\\.[^"\\]*)*)"(:?)/g, (all, key, colon) => (colon ? `"${change(key)}":` : all));
const parseInOrder = (json: string) => JSON.parse(mapKeys(json, keyFor));
const printInOrder = (data: unknown, indent?: string) => mapKeys(JSON.stringify(data, undefined, indent), nameIn);
