import { synthesize } from '../../standalone/synthesize';
import { printDiagnostics, printLine } from '../common/terminal';
import { Call, existingPath, ExitCode, UsageError } from '../common/usage';
import { toYaml } from '../generate/to-yaml';

export function run(call: Call): ExitCode {
  const parametersFile = call.has('parameters-file') ? existingPath(call.value('parameters-file')) : undefined;
  const parameters = Object.fromEntries(call.all('parameter').map(splitSetting));
  const { include, output } = synthesize({
    templateFile: existingPath(call.operands[0]),
    parameters,
    parametersFile,
    expandLoops: call.has('expand-loops'),
  });
  printDiagnostics(include.diagnostics, process.stderr);
  const { template } = output;
  printLine(call.has('yaml') ? toYaml(template).replace(/\n$/, '') : JSON.stringify(template, undefined, 2));
  return 0;
}

function splitSetting(setting: string): [string, string] {
  const equals = setting.indexOf('=');
  if (equals < 1) throw new UsageError(`--parameter takes Name=Value, not '${setting}'`);
  return [setting.slice(0, equals), setting.slice(equals + 1)];
}
