import { Construct } from 'constructs';
import { adoptValue } from '../../cdk/tokens/code-values';
import { LocalFile } from '../../template/checks/local-files';
import { Path, valueAt, withValueAt } from '../../template/data/data';
import { templateError } from '../../template/diagnostics/report';
import { choicePathOf, isInChoice } from '../../template/language/intrinsics';
import { SAM_LOCATION } from '../../template/language/uploads';
import { Entry } from '../../template/model/entry';
import { locationOf } from '../../template/model/local-paths';
import { withNodes } from '../plan/plan';
import { PlanTree } from '../plan/plan-tree';
import { needsDockerBuild, platformFor } from './image-platform';
import { AnyAsset, makeAsset } from './make-asset';
import { withChoiceInside } from './sam-choice';

export interface PackagedFile extends LocalFile {
  readonly asset: AnyAsset;
}

/** Makes an asset of each local path. The plan that it returns has each address in the form that its property takes. */
export function packageFiles(include: Construct, plan: PlanTree): { plan: PlanTree; files: PackagedFile[] } {
  const nodes = new Map<Entry, unknown>();
  const put = (entry: Entry, path: Path, value: unknown): void => {
    nodes.set(entry, withValueAt(nodes.get(entry) ?? entry.node, path, value));
  };
  for (const property of plan.pathProperties) {
    const location = locationOf(property);
    if (location !== undefined) put(property.entry, property.path, location);
  }
  const files = withAssets(include, plan);
  for (const file of files) put(file.entry, file.path, addressOf(file));
  for (const { entry, path, place } of files.filter(({ form }) => form === SAM_LOCATION)) {
    const at = choicePathOf(path);
    const location = withChoiceInside(valueAt(nodes.get(entry), ...at));
    if (location !== undefined) put(entry, at, location);
    else
      plan.report.add('NOT_PACKAGED', place, 'SAM refuses this Fn::If, unless each branch is a path or an S3 location');
  }
  return { plan: withNodes(plan, nodes), files };
}

/** Properties that name the same thing share an asset. */
function withAssets(include: Construct, plan: PlanTree): PackagedFile[] {
  const assets = new Map<string, AnyAsset>();
  // An asset's number is in its construct path, which for a plainly written file doesn't depend on the other kinds.
  const rank = (file: LocalFile): number => Number(file.origin !== 'written' || isInChoice(file.path));
  return [...plan.localFiles]
    .sort((a, b) => rank(a) - rank(b))
    .map((file) => {
      const platform = needsDockerBuild(file) ? platformFor(file, plan) : undefined;
      const kind = file.upload === 'zip' || file.upload === 'image' ? file.upload : 'file';
      const key = [kind, platform, file.absolutePath].join(' ');
      const scope = include.node.tryFindChild('$Assets') ?? new Construct(include, '$Assets');
      const options = { platform, excludes: plan.props.packageExcludes ?? [] };
      try {
        const asset = assets.get(key) ?? makeAsset(scope, `Asset${assets.size + 1}`, file, options);
        assets.set(key, asset);
        return { ...file, asset };
      } catch (error) {
        const message = `'${file.value}' cannot be packaged: ${(error as Error).message}`;
        throw templateError('MISSING_PATH', file.place, message);
      }
    });
}

function addressOf({ asset, form }: PackagedFile): unknown {
  if ('imageUri' in asset) return adoptValue(asset.imageUri);
  if (typeof form === 'string') return adoptValue(form === 'uri' ? asset.s3ObjectUrl : asset.httpUrl);
  const [bucket, key] = form;
  return { [bucket]: adoptValue(asset.s3BucketName), [key]: adoptValue(asset.s3ObjectKey) };
}
