import { basename, dirname } from 'node:path';
import { ClassNameTaken, TAKEN_CLASS_NAMES } from '../../eject/code/identifiers';
import { eject, planToEject } from '../../eject/eject';
import { Plan } from '../../include/plan/plan';
import { PlanTree } from '../../include/plan/plan-tree';
import { printable } from '../../template/diagnostics/format';
import { didYouMean } from '../../template/diagnostics/nearest';
import { ElementEntry } from '../../template/model/entry';
import { Family } from '../common/children';
import { classNameIn } from '../common/class-names';
import { NestedFiles } from '../common/nested-files';
import { suggestNested } from '../common/suggest-nested';
import { printDiagnostics, printLine, withProgress } from '../common/terminal';
import { Call, existingPath, ExitCode, UsageError } from '../common/usage';
import { liftLines, updateLines } from '../ejecting/lift-summary';
import { withListedChildren } from '../ejecting/listed-children';
import { expectFree, expectWritable, save } from '../ejecting/save';
import { nextLines, proofLines, warningsOf, writtenLines } from '../ejecting/summary';

export function run(call: Call): ExitCode {
  const [file, ...names] = call.operands;
  const templateFile = existingPath(file);
  const [out, className, isCut] = [call.value('out'), classNameIn(call, templateFile), call.has('cut')];
  if (TAKEN_CLASS_NAMES.includes(className)) throw new UsageError(new ClassNameTaken(className).message);
  if (isCut && names.length === 0) throw new UsageError('--cut needs the names of the resources to take out');
  if (isCut && out === undefined)
    throw new UsageError('--cut needs --out, so that the code is safe before the file is cut');
  if (out !== undefined) expectFree([out]);
  if (out !== undefined && !/.(?<!\.d)\.ts$/.test(basename(out)))
    throw new UsageError(`--out takes a .ts file, not '${out}'`);
  if (isCut) expectWritable(templateFile);
  const props = {
    templateFile,
    expandLoops: call.has('expand-loops'),
    packageLocalFiles: call.has('package-local-files'),
  };
  const plan = planToEject(withListedChildren(props, NestedFiles.of(call)), dirname(out ?? '.'));
  const resources = names.length === 0 ? undefined : resourcesNamed(names, plan);
  const ejection = withProgress('Writing and proving the code', () =>
    eject({ plan, className, out, resources, isCut, layer: call.has('l2') ? 'L2' : 'L1' }),
  );
  printDiagnostics(warningsOf(ejection), process.stderr);
  if (out === undefined) process.stdout.write(ejection.files[0].text);
  else save(ejection, templateFile);
  // After a cut there is no second run that could list the rest.
  const detail = isCut || call.has('verbose') ? 'all' : 'some';
  const lines = [
    ...writtenLines(ejection, out),
    ...proofLines(ejection, detail),
    ...liftLines(ejection, detail),
    ...updateLines(ejection),
    ...(resources === undefined ? suggestNested(familyOf(plan)) : []),
    ...nextLines(ejection),
  ];
  printLine(lines.map(printable).join('\n'), out === undefined ? process.stderr : process.stdout);
  return 0;
}

function familyOf(plan: PlanTree): Family {
  return { plan, children: new Map([...plan.children].map(([name, child]) => [name, familyOf(child)])) };
}

/** In the order of the file. */
function resourcesNamed(names: readonly string[], { template, scope, props }: Plan): ElementEntry[] {
  const resources = template.elements.Resources;
  const named = new Set(names);
  const unknown = names.find((name) => !resources.has(name));
  if (unknown === undefined) return [...resources.values()].filter(({ name }) => named.has(name));
  const loop = props.expandLoops ? undefined : scope.loopYielding('Resources', unknown);
  const hint =
    loop === undefined
      ? didYouMean(unknown, resources.keys())
      : `; '${loop.name}' would yield it, so add --expand-loops`;
  throw new UsageError(`${template.place.source.file} has no resource '${unknown}'${hint}`);
}
