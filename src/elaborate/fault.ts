import type { Scope } from '../lf/scope.js';
import type { Term } from '../lf/term.js';
import type { Application, Node } from './node.js';

interface Site {
  /** The application that holds the node. */
  readonly around: Node;
  readonly scope: Scope;
  readonly found: Term;
}

export type TypeFault =
  | (Site & { readonly tag: 'mismatch' | 'annotation'; readonly node: Node; readonly expected: Term })
  | (Site & { readonly tag: 'excess'; readonly node: Application });

export type Fault = TypeFault | { readonly tag: 'ambiguous'; readonly node: Node };
