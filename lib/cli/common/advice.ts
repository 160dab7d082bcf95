import { Diagnostic } from '../../template/diagnostics/diagnostic';

/** How messages name the props of `CfnInclude`, and what a user of the command has in their place. */
const REWORDINGS: readonly [RegExp, string][] = [
  [/(?<=^|, but |value in )'parameters'(?= names| removes|$)/, '--parameter'],
  [/(?<=; see )'expandLoops'$/, '--expand-loops'],
  [/pass it as 'parametersFile'$/, "pass it to 'synth' as --parameters-file"],
  [/(?<=; |, or )set '(packageLocalFiles: true|allowCyclicalReferences)'/, "in your app set '$1'"],
];

/** A diagnostic with advice that can be followed from the command line. */
export function forCommand(diagnostic: Diagnostic): Diagnostic {
  const message = REWORDINGS.reduce((text, [prop, flag]) => text.replace(prop, flag), diagnostic.message);
  return { ...diagnostic, message };
}
