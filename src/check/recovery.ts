// An item that fails leaves enough of itself behind that later items report only errors of their own.
import { underlying } from '../judgments/subordination.js';
import { TYPE, type Constant } from '../lf/term.js';
import { conclusionOf, familyNamesIn, namesIn } from '../syntax/structure.js';
import type { Declaration, DeclarationOf, Name } from '../syntax/tree.js';
import type { ItemCheck } from './item-check.js';
import { excuseFollowOnErrors, suspect } from './suspects.js';

export function recover(check: ItemCheck, declaration: Declaration): void {
  excuseFollowOnErrors(check);
  const { declares, concerns } = intentOf(declaration);
  const families = concerns.flatMap(({ text }) => familiesNamed(check, text));
  const { subordination } = check.theory;
  const isDirective = declaration.tag === 'malformed' ? declares.length === 0 : declaration.tag !== 'constant';
  for (const family of new Set(families)) {
    if (isDirective) check.unverified.knownLacking.set(family, true);
    // A frozen family could not have gained a constructor anyway.
    else if (!subordination.isFrozen(family) || ('keyword' in declaration && declaration.keyword === 'clause'))
      check.unverified.add(family, 'incomplete');
  }
  for (const name of declares) check.declare(check.constant(name, 'broken', TYPE));
  if (declaration.tag === 'malformed') recoverOperator(check, declaration);
  // A fixity nearly always follows its operator, which would then be misread everywhere.
  const isFixity =
    declaration.tag === 'fixity' || (declaration.tag === 'malformed' && /fix$/.test(declaration.keyword ?? ''));
  const latest = isFixity ? check.signature.constants().at(-1) : undefined;
  if (latest !== undefined) suspect(check.signature, latest);
}

function familiesNamed({ signature }: ItemCheck, name: string): Constant[] {
  const constant = signature.lookup(name);
  return constant?.role === 'family' ? [constant, underlying(constant)] : [];
}

/** Returns the names that the item set out to declare, and those of the families that it would have added to. */
function intentOf(declaration: Declaration): { declares: readonly Name[]; concerns: readonly Name[] } {
  switch (declaration.tag) {
    case 'constant': {
      const { name, type, value, keyword } = declaration;
      const addsClause = type !== undefined && (value === undefined || keyword === 'clause');
      return { declares: [name], concerns: addsClause ? namesIn(conclusionOf([type])) : [] };
    }
    case 'malformed': {
      const { name, keyword, mentions } = declaration;
      const isHarmless = /^(query|solve|define|name|abbrev|block|theorem|covers|\w+fix)/.test(keyword ?? '');
      return { declares: name ? [name] : [], concerns: isHarmless ? [] : mentions };
    }
    case 'solve':
      return { declares: [...declaration.defines.map(({ name }) => name), declaration.name], concerns: [] };
    case 'block':
    case 'blockUnion':
    case 'theorem':
      return { declares: [declaration.name], concerns: [] };
    case 'mode':
    case 'unique':
    case 'worlds':
    case 'terminates':
    case 'reduces':
    case 'total':
      return { declares: [], concerns: familyNamesIn(declaration) };
    case 'trustme':
      return intentOf(declaration.declaration);
    default:
      return { declares: [], concerns: [] };
  }
}

/** Without its fixity, every use of an operator would be a type error. */
function recoverOperator(check: ItemCheck, { keyword, mentions }: DeclarationOf<'malformed'>): void {
  const name = mentions.findLast(({ text }) => check.signature.lookup(text) !== undefined);
  if (name === undefined || (keyword !== 'infix' && keyword !== 'prefix' && keyword !== 'postfix')) return;
  const operator = check.constant(name, 'broken', TYPE);
  // The half keeps it from tying with an operator that is sound.
  const precedence = Number(mentions.find(({ text }) => /^\d+$/.test(text))?.text ?? 0) + 0.5;
  check.declare(operator);
  check.signature.fixities.set(operator, { position: keyword, precedence, associativity: 'left' });
}
