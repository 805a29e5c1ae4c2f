// The `Print.*` commands and `decl`.
import type { Checker } from '../../check/checker.js';
import type { Constant } from '../../lf/term.js';
import { showAsClause, showDeclaration } from '../../print/declaration.js';
import { Names } from '../../print/names.js';
import { Printer } from '../../print/printer.js';
import type { Console } from './input.js';
import { inTeX } from './tex.js';

export function printDeclaration(checker: Checker, console: Console, name: string): boolean {
  const constant = checker.signature.lookup(name);
  console.say(constant ? checker.showConstant(constant) : `${name} has not been declared`);
  return constant !== undefined;
}

/** As it would be written: the quantifiers that reconstruction added show only with `Print.implicit`. */
function asWritten(checker: Checker, constant: Constant, asProgram: boolean, poll: () => void): string {
  const { printing, width } = checker.settings;
  if (constant.role !== 'family' && constant.role !== 'object') return checker.showConstant(constant);
  const printer = new Printer(checker.signature, { ...printing, width, poll });
  const isClause = asProgram && constant.role === 'object' && constant.definition === undefined;
  return (isClause ? showAsClause : showDeclaration)(printer, constant, printing.implicit === true);
}

export function printSignature(checker: Checker, console: Console, { asProgram = false, tex = false }): undefined {
  const { signature } = checker;
  if (tex) console.say('\\begin{bigcode}');
  for (const constant of signature.constants()) {
    const text = asWritten(checker, constant, asProgram, () => console.port.poll());
    console.say(tex ? inTeX(text, signature) : text);
  }
  if (tex) console.say('\\end{bigcode}');
}

/** For each family, those whose terms can occur in its own, the latest first. `#>` marks a frozen family. */
export function printSubordination({ signature, theory }: Checker, console: Console): undefined {
  const { subordination } = theory;
  const names = new Names(signature);
  const families = signature.constants().filter(({ role, definition }) => role === 'family' && !definition);
  const latestFirst = families.toReversed();
  for (const above of families) {
    console.port.poll();
    const below = latestFirst.filter((family) => subordination.isAtOrBelow(family, above));
    const listed = below.map((family) => `${names.ofConstant(family)} `).join('');
    console.say(`${names.ofConstant(above)} ${subordination.isFrozen(above) ? '#>' : '|>'} ${listed}`);
  }
}
