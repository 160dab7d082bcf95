// Local files as the CDK's assets, with the addresses that the include gives them.
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { pascalCase } from '../../cdk/classes/casing';
import { codePropertyOf, codeUsersOf } from '../../include/assets/asset-metadata';
import { needsZipping } from '../../include/assets/make-asset';
import {
  AddressPart,
  assetsToMake,
  AssetToMake,
  isLambdaCode,
  withAddresses,
} from '../../include/assets/package-files';
import { hasClosedFiles } from '../../include/assets/permissions';
import { PlanTree } from '../../include/plan/plan-tree';
import { realPathOf } from '../../template/checks/disk';
import { LocalFile } from '../../template/checks/local-files';
import { Entry, nameOf, qualifiedName } from '../../template/model/entry';
import {
  call,
  construct,
  entries,
  helper,
  imported,
  invoke,
  list,
  map,
  member,
  read,
  run,
  scalar,
  THIS,
} from '../code/build';
import { UniqueNames, variableFor } from '../code/identifiers';
import { Expression, Statement, Variable } from '../code/tree';
import { Inserted } from './forms';
import { Unit } from './unit';

/** The folder that the code is written to, or `undefined` if its paths are to start at the working directory. */
export type CodeFolder = string | undefined;

/** The assets of one unit. */
export class Assets {
  /** The unit's plan, with code for each address. */
  readonly plan: PlanTree;
  /** For the assets that the code comes to use. */
  readonly declarations = new Map<Variable, () => Expression>();
  private readonly metadata = new Map<string, [Variable, string][]>();
  /** The code that Lambda could not read as it is. */
  private readonly closed = new Set<LocalFile>();

  constructor(
    private readonly unit: Unit,
    private readonly folder: CodeFolder,
    ids: UniqueNames,
  ) {
    const { plan } = unit;
    const variables = new Map<LocalFile, Variable>();
    for (const asset of plan.props.packageLocalFiles ? assetsToMake(plan) : []) {
      const { files } = asset;
      if (this.isClosed(asset)) for (const file of files) this.closed.add(file);
      const own = files.filter(({ entry }) => unit.writes(entry));
      const name = assetNameFor(own[0] ?? files[0]);
      const variable = variableFor(name, 'Asset');
      this.declarations.set(variable, () => this.assetCode(asset, ids.take(name)));
      for (const file of files) variables.set(file, variable);
      for (const file of files) this.noteMetadata(file, variable);
    }
    const address = (file: LocalFile, part: AddressPart): Inserted =>
      new Inserted({ text: member(read(variables.get(file) as Variable), part) }, this.argumentsFor(file));
    this.plan = plan.props.packageLocalFiles ? withAddresses(plan, plan.localFiles, address) : plan;
  }

  /** Tells tools such as `sam local` where the code of a resource is. */
  metadataFor(entry: Entry, resource: Expression): Statement[] {
    return (this.metadata.get(qualifiedName(entry)) ?? []).map(([asset, property]) =>
      run(invoke(read(asset), 'addResourceMetadata', resource, scalar(property))),
    );
  }

  private noteMetadata(file: LocalFile, asset: Variable): void {
    // An image's archive has no such method.
    if (file.upload === 'image' && !file.isFolder) return;
    for (const name of codeUsersOf(file, this.unit.plan).map(qualifiedName))
      this.metadata.set(name, [...(this.metadata.get(name) ?? []), [asset, codePropertyOf(file)]]);
  }

  private isClosed({ files }: AssetToMake): boolean {
    const [file] = files;
    const isZippedHere = isLambdaCode(files) && (file.isFolder || needsZipping(file));
    return isZippedHere && hasClosedFiles(file.absolutePath, this.unit.plan.props.packageExcludes ?? []);
  }

  private assetCode({ files: [file], platform, label = '' }: AssetToMake, id: string): Expression {
    const [path, exclude] = [this.pathCode(file), this.excludeCode(file)];
    if (this.closed.has(file))
      return call(helper('readableZip'), THIS, scalar(id), path, ...(exclude ? [exclude] : []));
    if (needsZipping(file)) return call(helper('zippedFile'), THIS, scalar(id), path);
    if (file.upload !== 'image') return construct(imported(S3_ASSETS, 'Asset'), id, entries({ path, exclude }));
    if (!file.isFolder) return construct(imported(ECR_ASSETS, 'TarballImageAsset'), id, entries({ tarballFile: path }));
    const known = platform?.toUpperCase().replace('/', '_');
    const { dockerfile, args, target } = file.build ?? {};
    const props = {
      directory: path,
      assetName: call(helper('imageName'), THIS, scalar(label)),
      file: dockerfile === undefined ? undefined : scalar(dockerfile),
      buildArgs: args && map(Object.entries(args).map(([key, value]) => ({ key, value: scalar(value) }))),
      target: target === undefined ? undefined : scalar(target),
      exclude,
      platform: known === undefined ? undefined : imported(ECR_ASSETS, `Platform.${known}`),
    };
    return construct(imported(ECR_ASSETS, 'DockerImageAsset'), id, entries(props));
  }

  private argumentsFor(file: LocalFile): Expression[] | undefined {
    if (file.upload !== 'zip' || needsZipping(file) || this.closed.has(file)) return undefined;
    const exclude = this.excludeCode(file);
    return [this.pathCode(file), ...(exclude === undefined ? [] : [map(entries({ exclude }))])];
  }

  private excludeCode({ isFolder }: LocalFile): Expression | undefined {
    const patterns = isFolder ? this.unit.plan.props.packageExcludes : undefined;
    return patterns && list(patterns.map(scalar));
  }

  private pathCode({ absolutePath, value }: LocalFile): Expression {
    const portable = (path: string): Expression => scalar(path.replaceAll(sep, '/') || '.');
    if (isAbsolute(value) || this.unit.hasAbsolutePath) return portable(absolutePath);
    const path = portable(
      relative(realPathOf(this.folder ?? '.'), join(realPathOf(dirname(absolutePath)), basename(absolutePath))),
    );
    return this.folder === undefined
      ? path
      : call(imported('node:path', 'join'), { kind: 'word', word: '__dirname' }, path);
  }
}

const S3_ASSETS = 'aws-cdk-lib/aws-s3-assets';
const ECR_ASSETS = 'aws-cdk-lib/aws-ecr-assets';

/** `WorkerCode` for the `CodeUri` of `Worker`. */
function assetNameFor({ entry, upload }: LocalFile): string {
  return (
    pascalCase(nameOf(entry) ?? entry.section) + (upload === 'zip' ? 'Code' : upload === 'image' ? 'Image' : 'File')
  );
}
