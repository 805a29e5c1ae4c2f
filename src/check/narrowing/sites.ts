// The subterms of a written clause that may say more about its inputs than its patterns seem to.
import type { Node } from '../../elaborate/node.js';
import { descendants } from '../../lf/lists.js';
import type { Mode } from '../../lf/mode.js';
import type { Span } from '../../lf/provenance.js';
import type { Constant } from '../../lf/term.js';
import type { ModesOf } from '../clause/flow.js';
import { argumentsOf, headOf } from '../clause/written-clause.js';

/** A site is a subterm, with what stands around it. */
export interface Site {
  readonly node: Node;
  /** The head or the premise that it is in. Premises count from 0, as search solves them. */
  readonly atom: 'head' | 'quantifier' | number;
  /** A family without modes has none. */
  readonly mode: Mode | undefined;
  /** The names of the binders around it, apart from the clause's own quantifiers. */
  readonly locals: readonly string[];
  /** The innermost application of a constant that it is an argument of. */
  readonly parent?: { readonly head: Constant; readonly position: number } | undefined;
  /** The term whose written type it is, or is a part of. `whole` is that type. */
  readonly ascription?: { readonly subject: Span; readonly whole: Node } | undefined;
}

/** Tells whether a variable of the clause heads the subterm, and not one that is bound within an argument. */
export function isVariable({ node, locals }: Site): boolean {
  const head = headOf(node);
  return head.tag === 'free' || (head.tag === 'bound' && head.index >= locals.length);
}

/** Lists the binders around a variable that it is not applied to. */
export function lostLocals({ node, locals }: Site): string[] {
  const passed = argumentsOf(node).flatMap((arg) => (arg.tag === 'bound' ? locals.length - 1 - arg.index : []));
  return locals.filter((_, level) => !passed.includes(level));
}

/** Lists the immediate subterms, less those that are left out already. */
export function partsOf(site: Site): Site[] {
  const { node, locals } = site;
  const typing = (subject: Span, whole: Node): Site => ({
    ...site,
    node: whole,
    ascription: site.ascription ?? { subject, whole },
  });
  const head = headOf(node);
  let parts: Site[] = [];
  if (node.tag === 'ascribe') parts = [{ ...site, node: node.term }, typing(node.term, node.type)];
  else if (node.tag === 'arrow') parts = [node.domain, node.body].map((side) => ({ ...site, node: side }));
  else if (node.tag === 'pi' || node.tag === 'lambda')
    parts = [typing(node.name, node.domain), { ...site, node: node.body, locals: [...locals, node.name.text] }];
  else if (head.tag === 'constant')
    parts = argumentsOf(node).map((arg, position) => ({
      ...site,
      node: arg,
      parent: { head: head.constant, position },
    }));
  else parts = argumentsOf(node).flatMap((arg) => (arg.tag === 'bound' ? [] : { ...site, node: arg }));
  return parts.filter((part) => part.node.tag !== 'hole');
}

/** Lists the site and all that is in it. */
export function allIn(site: Site): Site[] {
  return descendants([site], partsOf);
}

/** Lists the arguments of every atom in a type, and the types of its binders. The first `skipped` binders have none. */
export function argumentSites(type: Node, modesOf: ModesOf, skipped = 0): Site[] {
  const sites: Site[] = [];
  const addAtoms = (node: Node, atom: Site['atom'], locals: readonly string[], isGoal: boolean): void => {
    const site = { node, atom, locals, mode: undefined };
    if (node.tag === 'arrow' || node.tag === 'pi') {
      if (node.tag === 'arrow') addAtoms(node.domain, atom, locals, false);
      else
        sites.push(
          ...partsOf(site)
            .filter(({ ascription }) => ascription)
            .flatMap(partsOf),
        );
      return addAtoms(node.body, atom, node.tag === 'pi' ? [...locals, node.name.text] : locals, isGoal);
    }
    for (const part of partsOf(site)) {
      const { parent } = part;
      const modes = isGoal && parent ? modesOf(parent.head) : undefined;
      sites.push({ ...part, mode: parent && modes?.[parent.head.implicit + parent.position] });
    }
  };
  const premises: Node[] = [];
  for (; type.tag === 'arrow' || type.tag === 'pi'; type = type.body) {
    if (type.tag === 'arrow') premises.unshift(type.domain);
    else if (skipped-- <= 0) {
      const ascription = { subject: type.name, whole: type.domain };
      sites.push(...partsOf({ node: type.domain, atom: 'quantifier', mode: undefined, locals: [], ascription }));
    }
  }
  addAtoms(type, 'head', [], true);
  premises.forEach((premise, at) => addAtoms(premise, at, [], true));
  return sites.sort((one, other) => one.node.start - other.node.start);
}
