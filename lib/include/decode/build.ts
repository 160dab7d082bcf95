import { CfnResource } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { withVariable } from '../../cdk/patching/with-variable';
import { acceptExportables } from '../../cdk/tree/export-value';
import { exemptFromAspect } from '../../late-typed/late-typed-properties';
import { addTwins } from '../../late-typed/twins';
import { SECTIONS } from '../../template/language/sections';
import { ElementEdits } from '../edits/element-edits';
import { watchResource } from '../edits/resource-edits';
import { Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { PlanTree } from '../plan/plan-tree';
import { Decoder } from './decoder';
import { BUILDERS } from './elements';
import { MissingProperties } from './missing-properties';
import { buildResource, completeResource } from './resources';
import { completeTags } from './tags';

/** Builds every element of a template, in file order, at the construct paths that the built-in uses. */
export function buildElements(
  include: Construct,
  plan: PlanTree,
  namespace: Namespace,
  missing: MissingProperties,
): void {
  acceptExportables(namespace.stack);
  const { templateOptions } = namespace.stack;
  const transforms = templateOptions.transforms?.slice();
  try {
    // A deprecated property in a template is not a deprecated call in the user's code.
    withVariable('JSII_DEPRECATED', 'quiet', () => buildSections(include, plan, namespace, missing));
  } finally {
    // The SAM classes add their transform to the stack, but the template's own list decides its order and form.
    templateOptions.transforms = transforms;
  }
}

function buildSections(include: Construct, plan: PlanTree, namespace: Namespace, missing: MissingProperties): void {
  const resources: [Member, Decoder][] = [];
  for (const section of SECTIONS) {
    const scope = section === 'Parameters' || section === 'Resources' ? include : new Construct(include, `$${section}`);
    if (section === 'Hooks') for (const [member, decoder] of resources) complete(member, decoder, namespace);
    for (const entry of plan.template.elements[section].values()) {
      const decoder = new Decoder(entry, namespace);
      const blueprint = { scope, id: constructIdOf(entry.name), entry, decoder, namespace };
      const element = section === 'Resources' ? buildResource(blueprint, plan, missing) : BUILDERS[section](blueprint);
      if (plan.keepsId(entry)) element.overrideLogicalId(entry.name);
      const member = namespace.add(entry, element);
      if (section === 'Resources') resources.push([member, decoder]);
      else member.watch(new ElementEdits(element, entry, namespace));
    }
    if (section === 'Resources') namespace.isComplete = true;
  }
}

function complete(member: Member, decoder: Decoder, namespace: Namespace): void {
  const resource = member.element as CfnResource;
  completeResource(resource, member.entry, decoder, namespace);
  completeTags(resource, member.entry, decoder);
  addTwins(resource);
  exemptFromAspect(resource);
  watchResource(member, namespace);
}

/** The name itself, unless the construct tree would choke on it or take it for one of the include's own scopes. */
export function constructIdOf(name: string): string {
  return name in Object.prototype || /^\$|^$|[/\n\0]|\.(NestedStack|Application)$/.test(name)
    ? `$${Buffer.from(name).toString('hex')}`
    : name;
}
