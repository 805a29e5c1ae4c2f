// Tells when a declaration has come out exactly as before. That is much finer than equality in LF: no definition is
// unfolded, and the names of bound variables count, since messages show them.
import type { Block } from '../judgments/claims.js';
import { isRoot, Tag, type Constant, type Term } from '../lf/term.js';
import { Literal } from '../search/domains/domain.js';

/** A term can be exponentially larger as a tree. To call two such terms different only costs a new check. */
const MAX_COMPARED = 1_000_000;
const HASHED_DEPTH = 3;

/** All that later items can learn from a declaration, except where it stands. */
export interface Content extends Pick<Constant, 'name' | 'role' | 'type' | 'implicit' | 'definition'> {
  /** The blocks that a `%block` or a `%theorem` makes beside its constant. */
  readonly blocks: readonly Block[];
}

/** The terms are closed, and are listed in pairs. */
function areSamePairs(waiting: Term[]): boolean {
  for (let compared = 0; waiting.length > 0; compared++) {
    const one = waiting.pop() as Term;
    const other = waiting.pop() as Term;
    if (one === other) continue;
    if (compared > MAX_COMPARED) return false;
    if (isRoot(one)) {
      if (!isRoot(other) || one.args.length !== other.args.length) return false;
      if (one.head !== other.head) {
        // Each use of a literal makes a constant of its own.
        if (!(one.head instanceof Literal && other.head instanceof Literal)) return false;
        if (one.head.name !== other.head.name || one.head.interpreter !== other.head.interpreter) return false;
        waiting.push(one.head.type, other.head.type);
      }
      for (let i = 0; i < one.args.length; i++) waiting.push(one.args[i], other.args[i]);
    } else {
      if (isRoot(other) || one.tag !== other.tag || one.name !== other.name) return false;
      if (one.tag === Tag.Pi && other.tag === Tag.Pi) {
        if (one.dependent !== other.dependent) return false;
        waiting.push(one.domain, other.domain);
      }
      waiting.push(one.body, other.body);
    }
  }
  return true;
}

function isSameBlock(one: Block, other: Block): boolean {
  if (one.name !== other.name || one.some !== other.some || one.binders.length !== other.binders.length) return false;
  // The first binder has the others in its body.
  return one.binders.length === 0 || areSamePairs([one.binders[0], other.binders[0]]);
}

export function isSameContent(one: Content, other: Content): boolean {
  if (one.name !== other.name || one.role !== other.role || one.implicit !== other.implicit) return false;
  if (one.definition?.abbreviation !== other.definition?.abbreviation) return false;
  if (one.definition?.isClause !== other.definition?.isClause) return false;
  if (one.blocks.length !== other.blocks.length) return false;
  const values = one.definition && other.definition ? [one.definition.value, other.definition.value] : [];
  return (
    areSamePairs([...values, one.type, other.type]) &&
    one.blocks.every((block, index) => isSameBlock(block, other.blocks[index]))
  );
}

function hashOf(term: Term, depth: number): number {
  let hash = 0;
  for (; !isRoot(term); term = term.body) hash++;
  hash = hash * 31 + (term.tag === Tag.Constant ? term.head.hash : 0);
  if (depth > 0) for (const arg of term.args) hash = (Math.imul(hash, 1_000_003) + hashOf(arg, depth - 1)) | 0;
  return hash;
}

/** The same contents have the same key. Most clauses of proofs are named `-`, so the head counts too. */
export function keyOf({ name, type }: Content): string {
  return `${name} ${hashOf(type, HASHED_DEPTH)}`;
}
