import { Path } from '../data/data';
import { Code } from '../diagnostics/codes';

/** Something wrong at an offset in the text. The reader throws the ones that it can't read past. */
export class Fault extends Error {
  constructor(
    readonly code: Code,
    message: string,
    readonly offset: number,
    public path: Path = [],
  ) {
    super(message);
  }
}

export function syntaxFault(message: string, offset: number): Fault {
  return new Fault('SYNTAX_ERROR', message, offset);
}
