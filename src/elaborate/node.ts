// A node is a term with its operators and names resolved, before any type is known.
import type { Span } from '../lf/provenance.js';
import type { Constant, Variable } from '../lf/term.js';
import type { Name } from '../syntax/tree.js';
import type { Shape } from './shape.js';

interface Located extends Span {
  /** The span with the parentheses around the node, if there are any. */
  outer: Span | undefined;
  /** Set where the node cannot have the shape of type that its place demands. */
  misfit: boolean;
}

/** A free name is in upper case, and nothing binds it. All its occurrences in an item share this object. */
export interface FreeName {
  readonly text: string;
  readonly shape: Shape;
  variable: Variable | undefined;
}

/** A hole is a `_`, an omitted type, or a name that cannot be used. */
export interface Hole extends Located {
  readonly tag: 'hole';
  /** The shape of the node's type or kind. */
  shape: Shape | undefined;
  /** The shape of the hole itself, where it stands for a type. */
  denotes: Shape | undefined;
}

export interface Application extends Located {
  readonly tag: 'apply';
  readonly head: Node;
  readonly args: readonly Node[];
  /** How many of the arguments the head can take. */
  usable: number;
}

export interface Abstraction extends Located {
  readonly tag: 'pi' | 'lambda';
  readonly name: Name;
  readonly domain: Node;
  readonly body: Node;
}

export type Node =
  | Hole
  | Application
  | Abstraction
  | (Located & { readonly tag: 'constant'; readonly constant: Constant })
  | (Located & { readonly tag: 'bound'; readonly index: number })
  | (Located & { readonly tag: 'free'; readonly free: FreeName })
  /** The body is outside the arrow's scope: its implicit arguments cannot depend on the premise. */
  | (Located & { readonly tag: 'arrow'; readonly name: undefined; readonly domain: Node; readonly body: Node })
  | (Located & { readonly tag: 'ascribe'; readonly term: Node; readonly type: Node });

/** All leaves have the same fields, and so do an arrow and a binder, because V8 is slow among more than four layouts. */
export function leaf(
  tag: 'hole' | 'constant' | 'bound' | 'free',
  { start, end }: Span,
  constant?: Constant,
  index = 0,
  free?: FreeName,
): Node {
  return {
    tag,
    start,
    end,
    outer: undefined,
    misfit: false,
    constant,
    index,
    free,
    shape: undefined,
    denotes: undefined,
  } as Node;
}

export function hole(span: Span): Hole {
  return leaf('hole', span) as Hole;
}

export function childrenOf(node: Node): readonly Node[] {
  if (node.tag === 'apply') return [node.head, ...node.args];
  if (node.tag === 'ascribe') return [node.term, node.type];
  return 'domain' in node ? [node.domain, node.body] : [];
}
