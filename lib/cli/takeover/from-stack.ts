import { join } from 'node:path';
import { Plan } from '../../include/plan/plan';
import { isStackType, planTree, STACK } from '../../include/plan/plan-tree';
import { Diagnostic } from '../../template/diagnostics/diagnostic';
import { TemplateError } from '../../template/diagnostics/template-error';
import { isDataMap } from '../../template/language/intrinsics';
import { propertiesOf, typeOf } from '../../template/model/attributes';
import { classNameFor } from '../common/class-names';
import { UsageError } from '../common/usage';
import { AppTemplate, StackSettings } from '../generate/app';
import { Access, DeployedStacks, StackDescription } from './deployed-stacks';
import { diagnosticsOf, Draft, TEMPLATE_FOLDER } from './draft';
import { suspectQuestionMarks } from './lost-characters';

/** An app with the templates and the settings of a deployed stack. No parameter's value goes into it. */
export async function draftFromStack(name: string, givenFolder: string | undefined, access: Access): Promise<Draft> {
  const stacks = new DeployedStacks(access);
  const stack = await stacks.describe(name);
  const { StackName: stackName = name, StackId: id = name } = stack;
  expectUpdatable(stack, stackName);
  const folder = givenFolder ?? stackName;
  const download = new Download(stacks, folder);
  const main = await download.template(id, join(TEMPLATE_FOLDER, stackName));
  const notes = [
    "bin/app.ts restates the stack's account, region, termination protection, tags and notification topics. `cdk deploy` keeps the values of its parameters, its stack policy and its rollback triggers.",
    serviceRoleNote(stack.RoleARN),
  ];
  const { texts, diagnostics, warnings } = download;
  return {
    app: { className: classNameFor(stackName), stackName, settings: settingsOf(stack), main, isPackaged: false, notes },
    folder,
    texts,
    copies: [],
    diagnostics,
    warnings,
  };
}

function expectUpdatable({ StackStatus, RootId, ParentId }: StackDescription, name: string): void {
  const root = RootId ?? ParentId;
  if (root !== undefined)
    throw new UsageError(
      `'${name}' is a nested stack, which only its parent may update; take over ${root.split('/')[1] ?? root}`,
    );
  const status = StackStatus ?? '';
  // `cdk deploy` would delete a stack that was never created whole, and make it anew.
  if (/^(DELETE_|ROLLBACK_|CREATE_FAILED)/.test(status))
    throw new Error(`the stack '${name}' is ${status}, so there is nothing to take over`);
  if (status.endsWith('_IN_PROGRESS'))
    throw new Error(`the stack '${name}' is ${status}, so its template is not settled; try again later`);
}

function settingsOf({
  StackId,
  EnableTerminationProtection,
  Tags = [],
  NotificationARNs = [],
}: StackDescription): StackSettings {
  const [, , , region, account] = (StackId ?? '').split(':');
  // AWS sets its own tags, and refuses them from anyone else.
  const tags = Tags.map(({ Key = '', Value = '' }) => [Key, Value] as const).filter(([key]) => !key.startsWith('aws:'));
  return {
    env: { account, region },
    terminationProtection: EnableTerminationProtection ?? false,
    ...(tags.length > 0 && { tags: Object.fromEntries(tags) }),
    ...(NotificationARNs.length > 0 && { notificationArns: NotificationARNs }),
  };
}

function serviceRoleNote(role: string | undefined): string {
  const synthesizer = 'give the stack `synthesizer: new cdk.CliCredentialsStackSynthesizer()` in bin/app.ts';
  return role === undefined
    ? `The stack has no service role. \`cdk deploy\` gives it the CDK's execution role, which can't be taken off again. To go on deploying with your own credentials, ${synthesizer}.`
    : `\`cdk deploy\` changes the stack's service role from ${role} to the CDK's execution role. To keep it, ${synthesizer}, or deploy with \`--role-arn\` once the CDK's deploy role may pass it.`;
}

/** Fetches and checks a tree of templates. */
class Download {
  readonly texts: [string, string][] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly warnings: string[] = [];

  constructor(
    private readonly stacks: DeployedStacks,
    private readonly folder: string,
  ) {}

  /** `stem` is the path of its file with no extension, and the folder of its children's. */
  async template(stack: string, stem: string): Promise<AppTemplate> {
    const templateBody = await this.stacks.template(stack);
    const path = `${stem}.${templateBody.trimStart().startsWith('{') ? 'json' : 'yaml'}`;
    const plan = this.checked(path, templateBody);
    this.texts.push([path, templateBody]);
    this.warnOfLostCharacters(path, templateBody);
    const changing: string[][] = [];
    const children = new Map<string, AppTemplate>();
    for (const [name, id] of await this.stacks.children(stack)) {
      const entry = plan.template.elements.Resources.get(name);
      if (entry === undefined || !isStackType(typeOf(entry))) {
        this.warnings.push(`${path} makes the nested stack ${name} in a loop or a macro, so that one stays remote.`);
        continue;
      }
      // An application from the Serverless Application Repository is someone else's to change.
      if (isDataMap(propertiesOf(entry).Location)) continue;
      children.set(name, await this.template(id, this.freeStem(join(stem, name))));
      changing.push(['Resources', name, 'Properties', typeOf(entry) === STACK ? 'TemplateURL' : 'Location']);
    }
    return { plan, path, changing, children };
  }

  /** A file system may ignore case. */
  private freeStem(stem: string): string {
    const isTaken = this.texts.some(([path]) => path.toLowerCase().startsWith(`${stem.toLowerCase()}.`));
    return isTaken ? this.freeStem(`${stem}-`) : stem;
  }

  private warnOfLostCharacters(path: string, text: string): void {
    const places = suspectQuestionMarks(text).map(({ line, column }) => `${path}:${line}:${column}`);
    if (places.length === 0) return;
    this.warnings.push(
      `AWS returns '?' for each character that is not ASCII, and deploying would make that change real. These may be such, so compare them with your source: ${places.join(', ')}`,
    );
  }

  /** Plans a template and keeps its warnings. Those and its errors name the file that it will be. */
  private checked(path: string, templateBody: string): Plan {
    const named = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, file: join(this.folder, path) });
    try {
      const plan = planTree({ templateBody });
      this.diagnostics.push(...diagnosticsOf(plan).map(named));
      return plan;
    } catch (error) {
      throw error instanceof TemplateError ? new TemplateError(error.diagnostics.map(named)) : error;
    }
  }
}
