import { Document, Scalar, visit } from 'yaml';

/** Text that every YAML dialect reads as text. Anything that starts like a number or a date is not among it. */
const PLAIN = /^(?!(y|n|yes|no|on|off|true|false|null)$)[A-Za-z/][\w:./ @,()*=+-]*$/i;

/** Lines that a `|` block holds with no indicators to get wrong. */
const BLOCK = /^(?=.*\n)[!-~][ -~]*(\n([ -~]*[!-~])?)*(?<!\n\n)$/;

/** YAML that CloudFormation, and this package, read back as `template`. */
export function toYaml(template: unknown): string {
  const document = new Document(template, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(position, node) {
      if (typeof node.value !== 'string') return;
      if (position !== 'key' && node.value.length < 100_000 && BLOCK.test(node.value)) node.type = Scalar.BLOCK_LITERAL;
      else if (!PLAIN.test(node.value)) node.type = Scalar.QUOTE_DOUBLE;
    },
  });
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}
