// What kind of thing a name stands for.
import { countWhile } from '../../lf/lists.js';
import { untrusted, unwrap } from '../../syntax/structure.js';
import type { Expression } from '../../syntax/tree.js';
import type { NameIndex } from './name-index.js';
import type { DeclaredConstant, Referent } from './referent.js';

export type Role = 'family' | 'constructor' | 'definition' | 'block' | 'bound' | 'free' | 'undeclared';

export const ROLE_NAMES: Record<Role, string> = {
  family: 'type family',
  constructor: 'constant',
  definition: 'defined constant',
  block: 'block',
  bound: 'bound variable',
  free: 'free variable',
  undeclared: 'undeclared name',
} as const;

export class Roles {
  private readonly ofDefinitions = new Map<DeclaredConstant, Role>();

  constructor(private readonly index: NameIndex) {}

  of(referent: Referent): Role {
    if (referent.tag !== 'constant') return referent.tag;
    const { kind } = referent.declared;
    if (kind === 'family' || kind === 'theorem') return 'family';
    if (kind === 'constant' || kind === 'block') return kind === 'block' ? kind : 'constructor';
    const role = this.ofDefinitions.get(referent) ?? this.ofDefinition(referent);
    this.ofDefinitions.set(referent, role);
    return role;
  }

  /** The outline cannot tell a defined family from a defined object, nor whether Elf's `=` is a constant. */
  private ofDefinition(constant: DeclaredConstant): Role {
    const { item, mentions } = this.index.itemOf(constant);
    const declaration = untrusted(item.declaration);
    if (declaration.tag !== 'constant' || !declaration.value) return 'definition';
    if (
      declaration.typeWithEquals &&
      mentions.some(({ name, referent }) => name === '=' && referent.tag === 'constant')
    ) {
      return 'constructor';
    }
    // Outside binders and ascriptions, only a type mentions a family.
    const isType = ({ elements }: Expression): boolean => {
      for (const element of unwrap(elements)) {
        if (element.tag === ':') break;
        if (element.tag === 'lambda') return isType(element.body);
        if (element.tag === 'pi' || element.tag === '->' || element.tag === '<-') return true;
        const mention =
          element.tag === 'name' && mentions.at(countWhile(mentions, ({ start }) => start < element.start));
        if (mention && this.of(mention.referent) === 'family') return true;
      }
      return false;
    };
    return isType(declaration.value) ? 'family' : 'definition';
  }
}
