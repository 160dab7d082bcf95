import { CfnResource } from 'aws-cdk-lib';
import { onScratch } from '../../cdk/classes/scratch';
import { asMap, DataMap, valueAt, withValueAt } from '../../template/data/data';
import { isDataMap, isInChoice } from '../../template/language/intrinsics';
import { propertiesOf, typeOf } from '../../template/model/attributes';
import { ElementEntry, isResource } from '../../template/model/entry';
import { holdsCode } from '../../template/model/packaged-properties';
import { globalsFor } from '../../template/sam/globals';
import { SAM_PREFIX } from '../../template/sam/schema';
import { SAM_TYPES } from '../../template/sam/table';
import { Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { Plan } from '../plan/plan';
import { PackagedFile } from './package-files';

/** Tells tools such as `sam local` where the code of each function and layer is, if the app asks for that. */
export function addAssetMetadata(files: readonly PackagedFile[], plan: Plan, namespace: Namespace): void {
  for (const file of files.filter((each) => !isInChoice(each.path))) {
    // The path starts with `Properties`, or in `Globals` with the kind of resource.
    const [, property = '', ...deeper] = file.path.map(String);
    const metadata = metadataFor(file, [property, ...deeper].join('.'));
    if (metadata === undefined) continue;
    for (const { name } of usersOf(file, property, plan).filter((entry) => holdsCode(typeOf(entry)))) {
      const member = namespace.member('Resources', name);
      if (member !== undefined) addWhileUnedited(member, property, metadata);
    }
  }
}

/** What the CDK's own function would get. */
function metadataFor({ asset }: PackagedFile, property: string): DataMap | undefined {
  if (!('addResourceMetadata' in asset)) return undefined;
  return onScratch((scope, id) => {
    const standIn = new CfnResource(scope, id, { type: 'AWS::Lambda::Function' });
    asset.addResourceMetadata(standIn, property);
    return standIn.cfnOptions.metadata;
  });
}

/** The resource that names the file, or those that get it from `Globals`. */
function usersOf({ entry, path }: PackagedFile, property: string, { template }: Plan): ElementEntry[] {
  if (entry.section !== 'Globals') return isResource(entry) ? [entry] : [];
  const type = SAM_PREFIX + String(path[0]);
  const code = [property, ...(SAM_TYPES.get(type)?.code?.({}) ?? [])];
  return [...template.elements.Resources.values()]
    .filter((user) => typeOf(user) === type && globalsFor(user.node, template.globals)[property] !== undefined)
    .filter((user) => code.every((key) => propertiesOf(user)[key] === undefined));
}

/** Once code sets the property, the metadata would lead those tools to the wrong code. */
function addWhileUnedited(member: Member, property: string, metadata: DataMap): void {
  member.watch({
    exist: () => !member.hasEditedProperty(property),
    applyTo(node, resolve) {
      const own = valueAt(node, 'Metadata') ?? {};
      return isDataMap(own) ? withValueAt(node, ['Metadata'], { ...own, ...asMap(resolve(metadata)) }) : node;
    },
  });
}
