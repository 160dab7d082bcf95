import { parseArgs } from 'node:util';
import { loadModule, ownPackage } from '../loading/load-module';
import { didYouMean } from '../template/diagnostics/nearest';
import { TemplateError } from '../template/diagnostics/template-error';
import { printDiagnostics, printError, printLine } from './common/terminal';
import { Call, COMMANDS, ExitCode, helpText, UsageError } from './common/usage';
import { useProjectCdk } from './project-cdk';

export async function main(args: readonly string[]): Promise<ExitCode> {
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof TemplateError) printDiagnostics(error.diagnostics, process.stderr);
    else printError(error instanceof Error ? error.message : String(error));
    return error instanceof UsageError ? 2 : 1;
  }
}

function dispatch([name, ...rest]: readonly string[]): ExitCode | Promise<ExitCode> {
  if (name === undefined) throw new UsageError(`a command is missing\n\n${helpText()}`);
  if (['--version', '-v'].includes(name)) return printed(ownPackage().version);
  if (['--help', '-h', 'help'].includes(name))
    return printed(helpText(COMMANDS.has(rest[0] ?? '') ? rest[0] : undefined));
  const command = COMMANDS.get(name);
  if (command === undefined)
    throw new UsageError(
      `'${name}' is not a command${didYouMean(name, COMMANDS.keys()) || "; see 'cdk-cfn-include --help'"}`,
    );
  if (rest.includes('--help') || rest.includes('-h')) return printed(helpText(name));
  const call = parse(name, rest, command.flags);
  const [least, most] = command.arity;
  if (call.operands.length < least || call.operands.length > most)
    throw new UsageError(`usage: cdk-cfn-include ${name} ${command.operands} [options]`);
  // A command imports the CDK, so it can be loaded only once it is settled which one that is.
  useProjectCdk();
  return (loadModule(`../cli/commands/${name}`) as { run(call: Call): ExitCode | Promise<ExitCode> }).run(call);
}

function parse(
  name: string,
  args: string[],
  flags: Readonly<Record<string, { value?: string; short?: string }>>,
): Call {
  const options = Object.fromEntries(
    Object.entries(flags).map(([flag, { value, short }]) => [
      flag,
      { type: value === undefined ? 'boolean' : 'string', multiple: true, ...(short && { short }) } as const,
    ]),
  );
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const all = (flag: string): string[] => (values[flag] ?? []).map(String);
    return { operands: positionals, all, has: (flag) => all(flag).length > 0, value: (flag) => all(flag).at(-1) };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const unknown = code === 'ERR_PARSE_ARGS_UNKNOWN_OPTION' ? /'([^']*)'/.exec(message)?.[1] : undefined;
    const hint =
      didYouMean(
        unknown ?? '',
        Object.keys(flags).map((flag) => `--${flag}`),
      ) || `; see 'cdk-cfn-include ${name} --help'`;
    throw new UsageError(
      (unknown === undefined ? (message.split('\n')[0] ?? '') : `'${name}' has no option '${unknown}'`) + hint,
    );
  }
}

function printed(text: string): ExitCode {
  printLine(text);
  return 0;
}
