import { CfnResource } from 'aws-cdk-lib';
import { onScratch } from '../../cdk/classes/scratch';
import { LocalFile } from '../../template/checks/local-files';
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
  for (const file of files) {
    const members = codeUsersOf(file, plan).flatMap(({ name }) => namespace.member('Resources', name) ?? []);
    const metadata = members.length === 0 ? undefined : metadataFor(file, codePropertyOf(file));
    if (metadata !== undefined) for (const member of members) addWhileUnedited(member, String(file.path[1]), metadata);
  }
}

/** Such as `Code.ImageUri`. The path starts with `Properties`, or in `Globals` with the kind of resource. */
export function codePropertyOf({ path }: LocalFile): string {
  return path.slice(1).join('.');
}

/** The functions and layers whose code a file is under every condition. */
export function codeUsersOf(file: LocalFile, plan: Plan): ElementEntry[] {
  return isInChoice(file.path) ? [] : usersOf(file, plan).filter((entry) => holdsCode(typeOf(entry)));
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
function usersOf({ entry, path }: LocalFile, { template }: Plan): ElementEntry[] {
  if (entry.section !== 'Globals') return isResource(entry) ? [entry] : [];
  const [type, property] = [SAM_PREFIX + String(path[0]), String(path[1])];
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
