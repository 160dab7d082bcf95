// What `aws cloudformation get-template --output text` prints, which is neither JSON nor YAML.
import { Fault } from './fault';

/** A YAML template is printed as it is, and then a line break and a line for each stage. */
export function withoutStages(text: string): string {
  const end = text.indexOf('\nSTAGESAVAILABLE');
  const isOnlyStages = end >= 0 && /^(\nSTAGESAVAILABLE[ \t]+\w+)+\s*$/.test(text.slice(end));
  return isOnlyStages ? text.slice(0, end) : text;
}

/** A JSON template is printed as rows of values, and so is any template under `--output table`. */
export function refuseFlattened(text: string): void {
  if (!/^(STAGESAVAILABLE\s|TEMPLATEBODY\s|-+\n\| +GetTemplate +\|)/.test(text)) return;
  const message = "get-template printed this as text or a table, which loses the template's structure";
  throw new Fault('NOT_A_TEMPLATE', `${message}; run it with '--output json'`, 0);
}
