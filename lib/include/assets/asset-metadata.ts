import { CfnResource } from 'aws-cdk-lib';
import { onScratch } from '../../cdk/classes/scratch';
import { LocalFile } from '../../template/checks/local-files';
import { asMap, DataMap, valueAt, withValueAt } from '../../template/data/data';
import { isDataMap, isInChoice } from '../../template/language/intrinsics';
import { markerOf } from '../../template/model/attributes';
import { ElementEntry, isResource } from '../../template/model/entry';
import { usersOf } from '../../template/model/local-paths';
import { holdsCode } from '../../template/model/packaged-properties';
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

/** The property that the metadata names. The path starts with `Properties`, or in `Globals` with the kind of resource. */
export function codePropertyOf({ path, upload }: LocalFile): string {
  // The SAM CLI builds from the asset only under this name, whatever the type. Under another it takes it for an image.
  if (upload === 'image') return 'Code.ImageUri';
  return path.slice(1).join('.');
}

/** The functions and layers whose code a file is under every condition. A marker doesn't say where its code is. */
export function codeUsersOf(file: LocalFile, plan: Plan): ElementEntry[] {
  if (isInChoice(file.path) || !holdsCode(file.type)) return [];
  return usersOf(file, plan.template)
    .map(({ entry }) => entry)
    .filter(isResource)
    .filter((entry) => markerOf(entry) === undefined);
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
